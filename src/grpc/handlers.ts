import type {
  handleBidiStreamingCall,
  handleClientStreamingCall,
  handleServerStreamingCall,
  handleUnaryCall,
  UntypedHandleCall,
} from "@grpc/grpc-js";
import type { AnyMethod, AnyService, ByKind, ReceivedRequest, SentResponse } from "./method-types.js";

type Handler<M extends AnyMethod, Request = ReceivedRequest<M>, Response = SentResponse<M>> = ByKind<
  M,
  handleUnaryCall<Request, Response>,
  handleServerStreamingCall<Request, Response>,
  handleClientStreamingCall<Request, Response>,
  handleBidiStreamingCall<Request, Response>,
  UntypedHandleCall
>;

/** A server's implementation of a service, for `addService`. */
export type ServiceHandlers<S extends AnyService> = {
  readonly [Key in keyof S["methods"]]: Handler<S["methods"][Key]>;
};
