export const SAMPLE_PROTO = `syntax = "proto3";
package shop;

message Order {
  int64 id = 1;
  Status status = 2;
  repeated Item items = 3;
  map<string, string> notes = 4;
  repeated sint32 route = 5;
}
message Item {
  string name = 1;
  float price = 2;
}
enum Status { OPEN = 0; PAID = 1; }
`;

export const SAMPLE_JSON = `{
  "id": "150",
  "status": "PAID",
  "items": [
    { "name": "Green tea", "price": 4.5 },
    { "name": "Café", "price": 3.2 }
  ],
  "notes": { "gift": "yes" },
  "route": [1, -1, 300]
}
`;
