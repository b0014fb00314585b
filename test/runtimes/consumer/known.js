// One shop.Order in each of its forms. protoc made the bytes from the text.

export const ORDER = {
  id: -9007199254740993n,
  items: [{ sku: "thé 🍵", count: -2 }],
  weights: [1.5, -0.25],
  totals: { eur: 18446744073709551615n },
  seal: Uint8Array.of(0, 255),
  placedAt: { seconds: 1n, nanos: 500000000 },
  contact: { case: "email", value: "a@b" },
};

export const ORDER_HEX =
  "08ffffffffffffffefff01120d0a097468c3a920f09f8db510031a080000c03f000080be22100a03" +
  "65757210ffffffffffffffffff012a0200ff320808011080cab5ee014203614062";

export const ORDER_JSON =
  '{"id":"-9007199254740993","items":[{"sku":"thé 🍵","count":-2}],"weights":[1.5,-0.25],' +
  '"totals":{"eur":"18446744073709551615"},"seal":"AP8=","placedAt":"1970-01-01T00:00:01.500Z","email":"a@b"}';

export const ORDER_TEXT = String.raw`id: -9007199254740993
items {
  sku: "th\303\251 \360\237\215\265"
  count: -2
}
weights: 1.5
weights: -0.25
totals {
  key: "eur"
  value: 18446744073709551615
}
seal: "\000\377"
placed_at {
  seconds: 1
  nanos: 500000000
}
email: "a@b"
`;
