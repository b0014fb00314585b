// One cold start, for cold.js. It imports nothing until the clock runs.
const [, , library, file] = process.argv;
const TYPE = "many.Type0";
const value = { name: "first", part: {} };

const libraries = {
  async protolink(lap) {
    const [{ encode }, { loadProto }] = await Promise.all([import("protolink"), import("protolink/node")]);
    lap("import");
    const schema = loadProto(file).message(TYPE);
    lap("load");
    return encode(schema, value);
  },

  async protobufjs(lap) {
    const { default: protobuf } = await import("protobufjs");
    lap("import");
    const type = protobuf.loadSync(file).lookupType(TYPE);
    lap("load");
    return type.encode(value).finish();
  },
};

const times = {};
const start = performance.now();
let last = start;
function lap(name) {
  const now = performance.now();
  times[name] = now - last;
  last = now;
}

const bytes = await libraries[library](lap);
lap("encode");
console.log(JSON.stringify({ times: { ...times, total: last - start }, bytes: [...bytes] }));
