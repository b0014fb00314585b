import { SchemaError } from "../../schema/schema-error.js";
import { TypedArrayLayout } from "./arrays.js";
import { ClassLayout } from "./class.js";
import { COLLECTION, DynamicCollectionLayout, DynamicMapLayout, FIXED_MAP, JDK_CONTAINERS, MAP } from "./containers.js";
import { EnumLayout } from "./enum.js";
import type { Layout } from "./layout.js";
import { MAX_DIMENSIONS, NamedArrayLayout, splitArrayName } from "./named-array.js";
import { scalarsByName } from "./scalars.js";

export const OBJECT = "java.lang.Object";
/** Types that need no listing to be the elements of an array. */
const JDK_SUPERTYPES = [
  ...[OBJECT, "java.lang.Number", "java.lang.CharSequence", "java.lang.Comparable", "java.io.Serializable"],
  ...["java.util.Collection", "java.util.List", "java.util.Set", "java.util.Map"],
];

/** The types that one dynamic field can hold, by name: the JDK's and those that the caller listed. There are no others. */
export class Catalog {
  readonly #element: Layout;
  readonly #layouts = new Map<string, Layout>(scalarsByName);
  /** Interfaces, and collection and map classes, which have a name and no schema. */
  readonly #bareNames = new Set<string>();
  readonly #containers = new Map<string, Layout>();

  /** `element` is the layout of the dynamic values inside arrays, collections and maps. */
  constructor(listed: readonly unknown[], element: Layout) {
    this.#element = element;
    for (const type of listed) {
      if (typeof type === "string") {
        this.#bareNames.add(type);
      } else if (type instanceof ClassLayout || type instanceof EnumLayout) {
        const other = this.#layouts.get(type.typeName) ?? type;
        if (other !== type) throw new SchemaError(`two listed types are named ${type.typeName}`);
        this.#layouts.set(type.typeName, type);
      } else {
        throw new SchemaError("only classes, enums and names can be listed for a dynamic value");
      }
    }
  }

  /** A scalar, an enum, a class or an array. */
  find(name: string): Layout | undefined {
    const known = this.#layouts.get(name);
    if (known !== undefined || !name.endsWith("[]")) return known;
    const array = this.#newArray(name);
    if (array !== undefined) this.#layouts.set(name, array);
    return array;
  }

  #newArray(name: string): Layout | undefined {
    const [innermost, dimensions] = splitArrayName(name);
    if (dimensions > MAX_DIMENSIONS || innermost === "java.lang.Byte") return undefined;
    const element = dimensions === 1 || name === "byte[][]" ? this.#layouts.get(name.slice(0, -2)) : undefined;
    if (element !== undefined && !(element instanceof ClassLayout && element.isAbstract)) {
      return new TypedArrayLayout(element);
    }
    const isKnown =
      this.#layouts.has(innermost) ||
      this.#bareNames.has(innermost) ||
      JDK_SUPERTYPES.includes(innermost) ||
      JDK_CONTAINERS.some(({ className }) => className === innermost);
    if (!isKnown) return undefined;
    return new NamedArrayLayout(
      { typeName: name.slice(0, -2) },
      this.#element,
      (other) => this.find(other) !== undefined,
    );
  }

  /** A collection or a map by its class name, of which the value tells which it is when the JDK does not. */
  findContainer(className: string, isMap: boolean): Layout | undefined {
    const key = `${isMap} ${className}`;
    const known = this.#containers.get(key);
    if (known !== undefined) return known;
    const listed = { className, marker: isMap ? MAP : COLLECTION, id: className };
    // A name has one meaning, or a value that was read under one would be written under another.
    const isListed = this.#bareNames.has(className) && className !== OBJECT && this.find(className) === undefined;
    const container = JDK_CONTAINERS.find((jdk) => jdk.className === className) ?? (isListed ? listed : undefined);
    if (container === undefined) return undefined;
    const Kind =
      container.marker === MAP || container.marker === FIXED_MAP ? DynamicMapLayout : DynamicCollectionLayout;
    const layout = new Kind(container, this.#element);
    this.#containers.set(key, layout);
    return layout;
  }
}
