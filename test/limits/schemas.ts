import { compiled } from "../support/load.js";

export const sources = {
  "m.proto": `syntax = "proto2";
    import "google/protobuf/any.proto";
    import "google/protobuf/field_mask.proto";
    import "google/protobuf/struct.proto";
    enum E { A = 0; }
    message M {
      optional M m = 1;
      repeated M list = 2;
      repeated int32 numbers = 3;
      map<string, int32> counts = 4;
      map<int32, M> children = 5;
      optional string text = 6;
      repeated bytes blobs = 7;
      repeated E kinds = 8;
      repeated group Part = 9 {}
      optional google.protobuf.Struct struct = 10;
      optional google.protobuf.Any any = 11;
      optional google.protobuf.FieldMask mask = 12;
      extensions 100;
    }
    extend M { repeated int32 extra = 100; }`,
};

export const { load } = compiled(sources);

export const repeatHex = (hex: string, count: number) => Buffer.from(hex.repeat(count), "hex");
