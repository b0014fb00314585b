import { checkMessage } from "../../wire/check.js";
import { DecodeError, describe, EncodeError, kindOf, pathStep, prependPath, wrongType } from "../../wire/errors.js";
import type { Input } from "../../wire/input.js";
import type { Output } from "../../wire/output.js";
import { TypedArrayLayout } from "./arrays.js";
import { Catalog, OBJECT } from "./catalog.js";
import { ClassLayout } from "./class.js";
import { COLLECTION, FIXED_COLLECTION, FIXED_MAP, JDK_CONTAINERS, MAP, readFixedContainer } from "./containers.js";
import { EnumLayout } from "./enum.js";
import { type Frame, MessageLayout, readFrame, writeFrame, wrongFrame } from "./frames.js";
import { expectField, Layout, unexpectedField } from "./layout.js";
import { ELEMENT_NAME, NamedArrayLayout, readArrayHeader, readElements } from "./named-array.js";
import { ScalarLayout, scalarsByElementCode, scalarsById } from "./scalars.js";

// The first field of a dynamic value tells its type.
const BARE_OBJECT = 16;
const ENUM = 24;
const SCALAR_ARRAY = 33;
const ENUM_ARRAY = 34;
const CLASS_ARRAY = 35;
const CLASS = 127;
const ENUM_NUMBER = 1;

const UNSUPPORTED: Readonly<Record<number, string>> = {
  17: "an array of a mapped type",
  18: "a Class",
  19: "a mapped Class",
  20: "an array's Class",
  21: "a mapped array's Class",
  22: "an EnumSet",
  23: "an EnumMap",
  30: "a delegate",
  32: "an array of a delegate",
  52: "a Throwable",
};

const bareObject = new ClassLayout(OBJECT, [], { parent: undefined, isAbstract: false, initial: undefined });

/** A name is shown in full up to a length that no real one has. */
function notListed(name: string): string {
  return `${name.length > 300 ? describe(name) : JSON.stringify(name)} is not listed for this field`;
}

function isConcrete(layout: Layout | undefined): layout is ClassLayout {
  return layout instanceof ClassLayout && !layout.isAbstract;
}

/** A value that names its own type. An instance of a class has a `$type`, and anything else a `$value` beside it. */
export class DynamicLayout extends Layout {
  readonly typeName: string;
  readonly listed: () => readonly unknown[];
  /** Set when the declared type is an abstract class, so that only its subclasses can be held. */
  readonly #base: ClassLayout | undefined;
  #resolved: Catalog | undefined;

  constructor(typeName: string, listed: () => readonly unknown[], base?: ClassLayout) {
    super();
    this.typeName = typeName;
    this.listed = listed;
    this.#base = base;
  }

  get catalog(): Catalog {
    this.#resolved ??= new Catalog([this.typeName, ...this.listed()], this);
    return this.#resolved;
  }

  override holds(other: Layout): boolean {
    if (!(other instanceof DynamicLayout)) return false;
    return this.#base === undefined || this.#base.holds(other.#base);
  }

  #admits(layout: Layout): boolean {
    if (this.#base !== undefined && !this.#base.holds(layout)) return false;
    if (layout instanceof ScalarLayout) return layout.zero === undefined;
    if (!(layout instanceof ClassLayout) || layout === bareObject) return true;
    return !layout.isAbstract && this.catalog.find(layout.typeName) === layout;
  }

  write(output: Output, fieldNumber: number, value: unknown): void {
    if (kindOf(value) !== "Object") throw wrongType("an object with a $type", value);
    const boxed = checkMessage(value);
    const { $type: name, $value: held } = boxed;
    if (typeof name !== "string") throw prependPath(wrongType("a class name", name), pathStep("$type"));
    const { catalog } = this;
    const layout =
      name === OBJECT ? bareObject : (catalog.find(name) ?? catalog.findContainer(name, kindOf(held) === "Map"));
    if (layout === undefined || !this.#admits(layout)) throw new EncodeError("wrong-type", notListed(name));
    if (layout === bareObject && held !== undefined) {
      throw prependPath(wrongType(`nothing, as a plain ${OBJECT} has no value`, held), pathStep("$value"));
    }
    if (layout instanceof ClassLayout) {
      writeFrame(output, fieldNumber, layout, boxed, () => {
        if (layout === bareObject) output.writeUint32(BARE_OBJECT, 0);
        else output.writeString(CLASS, name);
        layout.writeTo(output, boxed);
      });
      return;
    }
    try {
      writeBoxed(output, fieldNumber, layout, boxed, held);
    } catch (error) {
      throw prependPath(error, pathStep("$value"));
    }
  }

  read(input: Input): unknown {
    const frame = this.#readFrame(input);
    if (frame.value === null) return null;
    const $type = frame.className ?? frame.layout?.typeName;
    frame.boxed ??=
      frame.layout instanceof ClassLayout
        ? Object.assign(frame.value as object, { $type })
        : { $type, $value: frame.value };
    return frame.boxed;
  }

  #readFrame(input: Input): Frame {
    const frame = readFrame(input, (fresh) => this.#fill(input, fresh));
    if (frame.layout === undefined || !this.#admits(frame.layout)) throw wrongFrame(input, this.typeName, frame);
    return frame;
  }

  #fill(input: Input, frame: Frame): void {
    const marker = input.readFieldNumber();
    if (marker === ELEMENT_NAME) {
      this.#fillNamedArray(input, frame);
      return;
    }
    const layout = this.#readType(input, marker);
    try {
      if (layout instanceof MessageLayout) {
        layout.fill(input, frame);
      } else {
        frame.layout = layout;
        frame.value = layout.read(marker === ENUM ? expectField(input, ENUM_NUMBER, "an enum's number") : input);
      }
    } catch (error) {
      throw layout instanceof ClassLayout ? error : prependPath(error, pathStep("$value"));
    }
  }

  /** Reads the fields that tell the type, and leaves those of the value. */
  #readType(input: Input, marker: number): Layout {
    const { catalog } = this;
    const need = (name: string, layout: Layout | undefined, suits = true): Layout => {
      if (layout === undefined || !suits) throw new DecodeError("unknown-type", input.pos, notListed(name));
      return layout;
    };
    switch (marker) {
      case BARE_OBJECT:
        input.readUint32();
        return bareObject;
      case CLASS:
      case CLASS_ARRAY:
      case ENUM:
      case ENUM_ARRAY: {
        const name = input.readString();
        const found = catalog.find(name);
        const isEnum = marker === ENUM || marker === ENUM_ARRAY;
        const layout = need(name, found, isEnum ? found instanceof EnumLayout : isConcrete(found));
        return marker === CLASS || marker === ENUM ? layout : need(name, catalog.find(`${name}[]`));
      }
      case SCALAR_ARRAY: {
        const code = input.readUint32();
        const element = scalarsByElementCode.get(code);
        const array = element && catalog.find(`${element.typeName}[]`);
        if (array instanceof TypedArrayLayout) return array;
        throw new DecodeError("unsupported", input.pos, `an array with element code ${code} is not supported`);
      }
      case COLLECTION:
      case MAP: {
        const id = input.readString();
        const jdk = JDK_CONTAINERS.find((known) => known.id === id || known.className === id);
        const layout = catalog.findContainer(jdk?.className ?? id, marker === MAP);
        return need(id, layout, jdk === undefined || jdk.marker === marker);
      }
      case FIXED_COLLECTION:
      case FIXED_MAP: {
        const { className } = readFixedContainer(input, marker);
        return need(className, catalog.findContainer(className, marker === FIXED_MAP));
      }
    }
    const scalar = scalarsById.get(marker);
    if (scalar !== undefined) return scalar;
    if (!(marker in UNSUPPORTED)) throw unexpectedField(input, marker, "the type of a dynamic value");
    throw new DecodeError("unsupported", input.pos, `${UNSUPPORTED[marker]} as a dynamic value is not supported`);
  }

  #fillNamedArray(input: Input, frame: Frame): void {
    const { name, length } = readArrayHeader(input);
    const layout = this.catalog.find(name);
    if (!(layout instanceof NamedArrayLayout || layout instanceof TypedArrayLayout)) {
      throw new DecodeError("unknown-type", input.pos, notListed(name));
    }
    const array: unknown[] = [];
    frame.layout = layout;
    frame.value = array;
    try {
      if (layout instanceof NamedArrayLayout) layout.readBody(input, array, name, length);
      else readElements(input, array, length, () => this.#readUnboxed(input, layout.element));
    } catch (error) {
      throw prependPath(error, pathStep("$value"));
    }
  }

  /** Older releases use the named form where there is now a typed one. The value is the same for both. */
  #readUnboxed(input: Input, element: Layout): unknown {
    const frame = this.#readFrame(input);
    const expected = element instanceof ScalarLayout ? scalarsById.get(element.id) : element;
    if (frame.layout === undefined || !expected?.holds(frame.layout)) throw wrongFrame(input, element.typeName, frame);
    return frame.value;
  }
}

/** The identity of a value is that of its `$value`, so that a typed field can share it, unless that is a primitive. */
function writeBoxed(output: Output, fieldNumber: number, layout: Layout, boxed: object, held: unknown): void {
  if (layout instanceof MessageLayout) {
    const value: object = layout.check(held);
    writeFrame(output, fieldNumber, layout, value, () => {
      if (layout instanceof TypedArrayLayout) writeElementType(output, layout.element);
      layout.writeTo(output, value);
    });
  } else if (layout instanceof ScalarLayout) {
    const identity = typeof held === "object" && held !== null ? held : boxed;
    writeFrame(output, fieldNumber, layout, identity, () => layout.write(output, layout.id, held));
  } else if (layout instanceof EnumLayout) {
    writeFrame(output, fieldNumber, layout, layout.constant(held), () => {
      output.writeString(ENUM, layout.typeName);
      layout.write(output, ENUM_NUMBER, held);
    });
  }
}

function writeElementType(output: Output, element: Layout): void {
  if (element instanceof ScalarLayout) output.writeUint32(SCALAR_ARRAY, element.elementCode);
  else output.writeString(element instanceof EnumLayout ? ENUM_ARRAY : CLASS_ARRAY, element.typeName);
}
