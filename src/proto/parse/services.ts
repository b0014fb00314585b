import type { MethodProto, ServiceProto } from "../../descriptor/protos.js";
import { parseOptionStatement } from "./options.js";
import type { ParseState } from "./state.js";
import { parseMessageType } from "./types.js";

export function parseService(state: ParseState): ServiceProto {
  const { lexer } = state;
  const at = lexer.start;
  lexer.expect("service");
  const nameAt = lexer.start;
  const service: ServiceProto = { name: lexer.identifier("the service's name"), method: [] };
  state.place(service, at, nameAt);
  state.openBlock(service, at);
  while (!state.closesBlock(service)) {
    if (lexer.is("option")) parseOptionStatement(state, service);
    else if (!state.acceptEmptyStatement()) service.method.push(parseMethod(state));
  }
  return service;
}

function parseMethod(state: ParseState): MethodProto {
  const { lexer } = state;
  const at = lexer.start;
  lexer.expect("rpc");
  const nameAt = lexer.start;
  const name = lexer.identifier("the method's name");
  const input = parsePayload(state);
  lexer.expect("returns");
  const output = parsePayload(state);
  const method: MethodProto = { name, inputType: input.typeName, outputType: output.typeName };
  if (input.isStream) method.clientStreaming = true;
  if (output.isStream) method.serverStreaming = true;
  state.place(method, at, nameAt, at, input.at, output.at);
  if (!lexer.is("{")) {
    state.endStatement(method, at);
    return method;
  }
  // A method with a body has options, even if the body is empty.
  state.options.set(method, []);
  state.openBlock(method, at);
  while (!state.closesBlock(method)) {
    if (!state.acceptEmptyStatement()) parseOptionStatement(state, method);
  }
  return method;
}

function parsePayload(state: ParseState): { isStream: boolean; at: number; typeName: string } {
  const { lexer } = state;
  lexer.expect("(");
  const payload = { isStream: lexer.accept("stream"), at: lexer.start, typeName: parseMessageType(state) };
  lexer.expect(")");
  return payload;
}
