import type { AnyMessage } from "../schema/schema.js";
import { initialValue, isAlwaysSet } from "../schema/values.js";
import type { Engine } from "./engine.js";
import { interpretMergeFrom } from "./interpret-merge.js";
import { interpretWriteTo } from "./interpret-write.js";

/** Serves where eval is forbidden, and is the plain twin that the emitter is tested against. */
export const interpreter: Engine = {
  newMessage({ fields }) {
    const alwaysSet = fields.filter(isAlwaysSet);
    return () => {
      const message: AnyMessage = {};
      for (const field of alwaysSet) message[field.key] = initialValue(field);
      return message;
    };
  },
  writeTo: interpretWriteTo,
  mergeFrom: interpretMergeFrom,
};
