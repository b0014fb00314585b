// Picks the layout for a declared type, and refuses a declaration for which Java would pick another.
import { SchemaError } from "../../schema/schema-error.js";
import { describe } from "../../wire/errors.js";
import type { Input } from "../../wire/input.js";
import type { Output } from "../../wire/output.js";
import { ArrayLayout, TypedArrayLayout } from "./arrays.js";
import { OBJECT } from "./catalog.js";
import { ClassLayout, type Declaration } from "./class.js";
import { ListLayout, MapLayout } from "./collections.js";
import { DynamicLayout } from "./dynamic.js";
import { EnumLayout } from "./enum.js";
import { Layout } from "./layout.js";
import { NamedArrayLayout } from "./named-array.js";
import { ScalarLayout } from "./scalars.js";

/** A concrete class that is declared later, or is still being declared. */
class LaterClass extends Layout {
  readonly #thunk: () => unknown;

  constructor(thunk: () => unknown) {
    super();
    this.#thunk = thunk;
  }

  get target(): ClassLayout {
    const target = layoutOf(this.#thunk());
    if (target instanceof ClassLayout) return target;
    throw new SchemaError(`a function must give a class, not ${target.typeName}`);
  }

  get typeName(): string {
    return this.target.typeName;
  }

  override get canonical(): Layout {
    return this.target;
  }

  override holds(other: Layout): boolean {
    return this.target.holds(other);
  }

  write(output: Output, fieldNumber: number, value: unknown): void {
    this.target.write(output, fieldNumber, value);
  }

  read(input: Input): unknown {
    return this.target.read(input);
  }
}

function layoutOf(type: unknown): Layout {
  if (typeof type === "function") return new LaterClass(type as () => unknown);
  if (!(type instanceof Layout)) throw new SchemaError(`expected a Java type, got ${describe(type)}`);
  if (type instanceof ClassLayout && type.isAbstract) {
    throw new SchemaError(`${type.typeName} is abstract: declare it with java.subclassOf`);
  }
  return type;
}

/** A field with `@Tag` or `@Deprecated`. */
class AnnotatedField {
  readonly declaration: Declaration;

  constructor(declaration: Declaration) {
    this.declaration = declaration;
  }
}

export const deprecatedField: object = new AnnotatedField({ layout: undefined, tag: undefined });

export function declareTagged(tag: number, type: unknown): object {
  return new AnnotatedField({ layout: layoutOf(type), tag });
}

interface ClassOptions {
  readonly extends?: unknown;
  readonly initial?: (() => object) | undefined;
}

export function declareClass(
  name: string,
  shape: object,
  options: ClassOptions | undefined,
  isAbstract: boolean,
): ClassLayout {
  const parent = options?.extends;
  if (parent !== undefined && !(parent instanceof ClassLayout)) throw new SchemaError(`${name} must extend a class`);
  const own = Object.entries(shape).map(([key, type]): [string, Declaration] => {
    return [key, type instanceof AnnotatedField ? type.declaration : { layout: layoutOf(type), tag: undefined }];
  });
  return new ClassLayout(name, own, { parent, isAbstract, initial: options?.initial });
}

function typeArgument(type: unknown): Layout {
  const layout = layoutOf(type);
  if (layout instanceof ListLayout || layout instanceof MapLayout) {
    throw new SchemaError("a collection or map inside another, or in an array, must be declared with java.dynamic");
  }
  return layout;
}

export function declareList(element: unknown): Layout {
  return new ListLayout(typeArgument(element));
}

export function declareMap(keyType: unknown, valueType: unknown): Layout {
  const key = typeArgument(keyType);
  const value = typeArgument(valueType);
  if ((key instanceof DynamicLayout || key instanceof ArrayLayout) && !(value instanceof DynamicLayout)) {
    throw new SchemaError("when a map's key is not a scalar, enum or concrete class, its value must be java.dynamic");
  }
  return new MapLayout(key, value);
}

/** What the dynamic elements of an array of arrays may name. */
function listedIn(layout: Layout): readonly unknown[] {
  if (layout instanceof TypedArrayLayout || layout instanceof NamedArrayLayout) return listedIn(layout.element);
  if (layout instanceof DynamicLayout) return [layout.typeName, ...layout.listed()];
  return layout.canonical instanceof ClassLayout || layout instanceof EnumLayout ? [layout.canonical] : [];
}

export function declareArray(elementType: unknown): Layout {
  const element = typeArgument(elementType);
  if (element instanceof ScalarLayout && (element.typeName === "byte" || element.typeName === "java.lang.Byte")) {
    throw new SchemaError("byte[] is java.bytes, and Protostuff cannot serialize Byte[]");
  }
  if (!(element instanceof DynamicLayout || element instanceof ArrayLayout)) return new TypedArrayLayout(element);
  const dynamic = element instanceof DynamicLayout ? element : new DynamicLayout(OBJECT, () => listedIn(element));
  return new NamedArrayLayout(element, dynamic, (name) => dynamic.catalog.find(name) !== undefined);
}

function listOf(types: unknown): () => readonly unknown[] {
  return () => {
    const list = typeof types === "function" ? types() : types;
    if (Array.isArray(list)) return list;
    throw new SchemaError(`expected a list of types, got ${describe(list)}`);
  };
}

export function declareDynamic(types: unknown = [], declaredName = OBJECT): Layout {
  return new DynamicLayout(declaredName, listOf(types));
}

export function declareSubclass(base: unknown, subclasses: unknown): Layout {
  if (!(base instanceof ClassLayout && base.isAbstract)) throw new SchemaError("subclassOf takes an abstract class");
  return new DynamicLayout(base.typeName, listOf(subclasses), base);
}
