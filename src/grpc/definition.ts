import { decode } from "../formats/decode.js";
import { encode } from "../formats/encode.js";
import type { DecodeOptions, EncodeOptions } from "../formats/format.js";
import type { Schema } from "../schema/schema.js";
import type {
  AnyMethod,
  AnyService,
  ReceivedRequest,
  ReceivedResponse,
  SentRequest,
  SentResponse,
} from "./method-types.js";

/** How the messages of a service are written and read. */
export interface GrpcOptions {
  readonly encode?: EncodeOptions | undefined;
  readonly decode?: DecodeOptions | undefined;
}

export interface MethodDefinition<M extends AnyMethod> {
  readonly path: string;
  readonly originalName: string;
  readonly requestStream: M["clientStreaming"];
  readonly responseStream: M["serverStreaming"];
  readonly requestSerialize: (request: SentRequest<M>) => Buffer;
  readonly requestDeserialize: (bytes: Uint8Array) => ReceivedRequest<M>;
  readonly responseSerialize: (response: SentResponse<M>) => Buffer;
  readonly responseDeserialize: (bytes: Uint8Array) => ReceivedResponse<M>;
}

/** A service as grpc-js describes one. */
export type ServiceDefinition<S extends AnyService> = {
  readonly [Key in keyof S["methods"]]: MethodDefinition<S["methods"][Key]>;
};

/** What `addService` and `makeClientConstructor` of grpc-js take, for a loaded or generated service. */
export function serviceDefinition<S extends AnyService>(service: S, options: GrpcOptions = {}): ServiceDefinition<S> {
  const serializer = (schema: Schema<unknown, never>) => (message: never) => {
    const bytes = encode(schema, message, options.encode);
    // grpc-js calls Buffer's own methods on it.
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  const deserializer = (schema: Schema<unknown, never>) => (bytes: Uint8Array) => decode(schema, bytes, options.decode);
  const define = ({
    name,
    input,
    output,
    clientStreaming,
    serverStreaming,
  }: AnyMethod): MethodDefinition<AnyMethod> => ({
    path: `/${service.typeName}/${name}`,
    originalName: name,
    requestStream: clientStreaming,
    responseStream: serverStreaming,
    requestSerialize: serializer(input),
    requestDeserialize: deserializer(input),
    responseSerialize: serializer(output),
    responseDeserialize: deserializer(output),
  });
  const entries = Object.entries(service.methods).map(([key, method]) => [key, define(method)]);
  return Object.fromEntries(entries);
}
