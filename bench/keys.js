const bare = (name) => name.replace(/[_$]/g, "").toLowerCase();

/** The key under which a library's message holds a field or a oneof. Each library spells names in its own way. */
export function keyOf(message, { name, localName }) {
  const keys = Object.keys(message);
  return keys.find((key) => key === localName || key === name) ?? keys.find((key) => bare(key) === bare(name));
}

/** A protobuf-es description's member, or field, that protolink calls `key`. */
export function memberCalled(key, members) {
  return members.find(({ localName }) => localName === key) ?? members.find(({ name }) => bare(name) === bare(key));
}
