import type { AnyMessage, Schema } from "./schema.js";

/** One method of a service. */
export interface Method<In = Schema<AnyMessage>, Out = Schema<AnyMessage>> {
  /** The name in the .proto. */
  readonly name: string;
  readonly input: In;
  readonly output: Out;
  readonly clientStreaming: boolean;
  readonly serverStreaming: boolean;
}

/** A service, with its methods by name. */
export interface Service<Methods = { readonly [key: string]: Method }> {
  readonly typeName: string;
  /** Each under its name with a small first letter, such as `sayHello`. */
  readonly methods: Methods;
}
