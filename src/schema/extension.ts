import { within } from "../wire/errors.js";
import { Input } from "../wire/input.js";
import { getField } from "./field.js";
import { mergeBytes, partialBytes } from "./opaque.js";
import type { AnyMessage, Field, Schema } from "./schema.js";
import { checkUnknown, takeUnknown, type WithUnknown } from "./unknown.js";

/**
 * Reaches an extension in a message: under its own key where the message's schema has it among its fields, and
 * otherwise within `$unknown`.
 */
export class Extension<Value = unknown, Init = Value> {
  readonly extendee: Schema;
  readonly field: Field;
  /** @internal A schema whose one field is the extension. */
  readonly carrier: Schema<AnyMessage, AnyMessage>;

  /** @internal */
  constructor(extendee: Schema, carrier: Schema<AnyMessage, AnyMessage>) {
    this.extendee = extendee;
    this.carrier = carrier;
    this.field = (carrier.fields as Field[])[0];
  }

  /** Undefined when it is unset. What comes from `$unknown` is decoded anew at each call: `set` stores a change. */
  get(message: object): Value | undefined {
    return getField(this.isAmongFields() ? (message as AnyMessage) : this.parseUnknown(message), this.field) as Value;
  }

  /** Checks the value and stores a copy. `undefined` clears the extension. */
  set(message: object, value: Init | undefined): void {
    const { carrier, field } = this;
    const target = message as AnyMessage;
    const bytes = within(this.extendee.typeName, () => partialBytes(carrier, { [field.key]: value }));
    if (this.isAmongFields()) {
      assign(target, field.key, mergeBytes(carrier, bytes, carrier.newMessage())[field.key]);
      return;
    }
    const rest: WithUnknown = this.parseUnknown(message);
    for (const input = new Input(bytes); input.pos < input.limit; ) takeUnknown(input, input.takeTag(), rest);
    assign(target, "$unknown", rest.$unknown);
  }

  private isAmongFields(): boolean {
    return this.extendee.fields?.some(({ key }) => key === this.field.key) === true;
  }

  private parseUnknown({ $unknown }: WithUnknown): AnyMessage {
    const parsed = this.carrier.newMessage();
    for (const bytes of checkUnknown($unknown ?? []))
      within(this.extendee.typeName, () => mergeBytes(this.carrier, bytes, parsed));
    return parsed;
  }
}

function assign(message: AnyMessage, key: string, value: unknown): void {
  if (value === undefined) delete message[key];
  else message[key] = value;
}
