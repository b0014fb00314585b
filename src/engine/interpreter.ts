import { plainConstructor } from "../schema/oneof.js";
import type { AnyMessage } from "../schema/schema.js";
import { initialValue, isAlwaysSet } from "../schema/values.js";
import type { Engine } from "./engine.js";
import { interpretMergeFrom } from "./interpret-merge.js";
import { interpretWriteTo } from "./interpret-write.js";

/** Serves where eval is forbidden, and is the plain twin that the emitter is tested against. */
export const interpreter: Engine = {
  newMessage({ fields }) {
    const alwaysSet = fields.filter(isAlwaysSet);
    const keys = alwaysSet.map(({ key }) => key);
    // Undefined where each message needs a value of its own.
    const constants = alwaysSet.map((field) =>
      field.label === "implicit" && !field.conversion ? initialValue(field) : undefined,
    );
    const Message = plainConstructor(function (this: AnyMessage) {
      for (let i = 0; i < keys.length; i++) this[keys[i]] = constants[i] ?? initialValue(alwaysSet[i]);
    });
    return () => new Message();
  },
  writeTo: interpretWriteTo,
  mergeFrom: interpretMergeFrom,
};
