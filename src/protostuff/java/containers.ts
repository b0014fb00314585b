// Collections and maps as dynamic values, where they are messages that begin by naming their class.
import { DecodeError, EncodeError } from "../../wire/errors.js";
import type { Input } from "../../wire/input.js";
import type { Output } from "../../wire/output.js";
import { ArrayLayout } from "./arrays.js";
import { type AnyMap, ListLayout, MapLayout } from "./collections.js";
import { type Layout, readEach, unexpectedField } from "./layout.js";

export const COLLECTION = 25;
export const MAP = 26;
export const FIXED_COLLECTION = 28;
export const FIXED_MAP = 29;
const ELEMENT = 1;
const SINGLETON_VALUE = 3;

export interface Container {
  readonly className: string;
  /** The first field of the dynamic value. */
  readonly marker: number;
  /** The name in that field, or the number of the field that follows it for a class of `Collections`. */
  readonly id: string | number;
  /** Set for a class of `Collections`. */
  readonly size?: number;
}

function bySimpleName(marker: number, prefix: string, names: string): Container[] {
  return names.split(" ").map((id) => ({ className: prefix + id, marker, id }));
}

function fixed(name: string, marker: number, id: number, size: number): Container {
  return { className: `java.util.Collections$${name}`, marker, id, size };
}

export const JDK_CONTAINERS: readonly Container[] = [
  ...bySimpleName(COLLECTION, "java.util.", "ArrayList LinkedList Vector Stack ArrayDeque PriorityQueue"),
  ...bySimpleName(COLLECTION, "java.util.", "HashSet LinkedHashSet TreeSet"),
  ...bySimpleName(COLLECTION, "java.util.concurrent.", "CopyOnWriteArrayList CopyOnWriteArraySet"),
  ...bySimpleName(COLLECTION, "java.util.concurrent.", "ConcurrentSkipListSet ConcurrentLinkedQueue"),
  ...bySimpleName(COLLECTION, "java.util.concurrent.", "ConcurrentLinkedDeque LinkedBlockingQueue LinkedBlockingDeque"),
  ...bySimpleName(COLLECTION, "java.util.concurrent.", "ArrayBlockingQueue PriorityBlockingQueue"),
  ...bySimpleName(MAP, "java.util.", "HashMap LinkedHashMap TreeMap WeakHashMap IdentityHashMap Hashtable Properties"),
  ...bySimpleName(MAP, "java.util.concurrent.", "ConcurrentHashMap ConcurrentSkipListMap"),
  fixed("EmptySet", FIXED_COLLECTION, 1, 0),
  fixed("EmptyList", FIXED_COLLECTION, 2, 0),
  fixed("SingletonSet", FIXED_COLLECTION, 3, 1),
  fixed("SingletonList", FIXED_COLLECTION, 4, 1),
  fixed("EmptyMap", FIXED_MAP, 1, 0),
  fixed("SingletonMap", FIXED_MAP, 2, 1),
];

/** Reads on from the marker of a class of `Collections`. */
export function readFixedContainer(input: Input, marker: number): Container {
  input.readUint32();
  const id = input.readFieldNumber();
  const container = JDK_CONTAINERS.find((known) => known.marker === marker && known.id === id);
  if (container === undefined) {
    const layout = `an unmodifiable, synchronized, checked or other wrapper of Collections (fields ${marker}, ${id})`;
    throw new DecodeError("unsupported", input.pos, `${layout} is not supported`);
  }
  input.readUint32();
  return container;
}

function writeHeader(output: Output, { className, marker, id, size }: Container, actualSize: number): void {
  if (size !== undefined && size !== actualSize) {
    throw new EncodeError("out-of-range", `the size of a ${className} is ${size}, not ${actualSize}`);
  }
  if (typeof id === "string") {
    output.writeString(marker, id);
  } else {
    output.writeUint32(marker, 0);
    output.writeUint32(id, 0);
  }
}

/** Its `writeTo` writes the header, which the dynamic value has read by the time of `mergeFrom`. */
export class DynamicCollectionLayout extends ArrayLayout {
  readonly typeName: string;
  readonly #container: Container;
  readonly #elements: ListLayout;

  constructor(container: Container, element: Layout) {
    super();
    this.typeName = container.className;
    this.#container = container;
    this.#elements = new ListLayout(element);
  }

  override holds(other: Layout): boolean {
    return other instanceof DynamicCollectionLayout && other.typeName === this.typeName;
  }

  writeTo(output: Output, list: unknown[]): void {
    writeHeader(output, this.#container, list.length);
    this.#elements.write(output, ELEMENT, list);
  }

  mergeFrom(input: Input, list: unknown[]): void {
    const size = this.#container.size;
    readEach(input, ELEMENT, "an element", () => {
      if (list.length === size) throw unexpectedField(input, ELEMENT, `the end of a ${this.typeName}`);
      this.#elements.readInto(input, list);
    });
    if (size === 1 && list.length === 0) list.push(null);
  }
}

/** As `DynamicCollectionLayout`, for a map. */
export class DynamicMapLayout extends MapLayout {
  override readonly typeName: string;
  readonly #container: Container;

  constructor(container: Container, element: Layout) {
    super(element, element);
    this.typeName = container.className;
    this.#container = container;
  }

  /** A map that a typed field has written is referred to as it is. */
  override holds(other: Layout): boolean {
    return other instanceof DynamicMapLayout ? other.typeName === this.typeName : other instanceof MapLayout;
  }

  override writeTo(output: Output, map: AnyMap): void {
    writeHeader(output, this.#container, map.size);
    if (this.#container.size === undefined) super.writeTo(output, map);
    else for (const [key, value] of map) this.writePair(output, key, value, SINGLETON_VALUE);
  }

  override mergeFrom(input: Input, map: AnyMap): void {
    if (this.#container.size === undefined) super.mergeFrom(input, map);
    else if (this.#container.size === 1) this.readPair(input, map, SINGLETON_VALUE);
  }
}
