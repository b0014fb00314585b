// What the compiler knows of a Java type. None of this exists at run time.
import type { Schema } from "../../schema/schema.js";

/** A Java type: `Out` is what decoding gives, and `In` what encoding takes. */
export interface JavaType<Out = unknown, In = Out> extends AnyType {
  readonly "~out": Out;
  readonly "~in": In;
}

/** A dynamic value: an instance of a class with its fields, or anything else under `$value`. */
export interface JavaValue {
  $type: string;
  $value?: unknown;
  [field: string]: unknown;
}

export interface AnyType {
  readonly "~java": true;
}

/** The result of a function is looked at only on use, so that a class may refer to itself. */
export type Later = () => void;
export type Declared = AnyType | Later;
export type Shape = { readonly [field: string]: Declared };

type Now<T> = T extends () => infer Result ? Result : T;
type Out<T> = Now<T>[keyof Now<T> & "~out"];
type In<T> = Now<T>[keyof Now<T> & "~in"];
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** A type whose field always has a value once decoded. */
interface Always {
  readonly "~always": true;
}

/** A Java primitive, which is never null. */
export interface JavaPrimitive<Out, In = Out> extends JavaType<Out, In>, Always {}

/** A Java collection, held as an array. */
export interface JavaList<E> extends AnyType, Always {
  readonly "~list": true;
  readonly "~out": Out<E>[];
  readonly "~in": ArrayLike<In<E> | null> | ReadonlySet<In<E> | null>;
}

/** A Java array. */
export interface JavaArray<E> extends AnyType {
  readonly "~out": (Out<E> | (E extends Always ? never : null))[];
  readonly "~in": ArrayLike<In<E> | (E extends Always ? never : null)>;
}

/** A Java map, held as a `Map`. */
export interface JavaMap<K, V> extends AnyType {
  readonly "~out": Map<Out<K> | null, Out<V> | null>;
  readonly "~in": ReadonlyMap<In<K> | null, In<V> | null>;
}

type Listed<L> = Now<L>[keyof Now<L> & number];
type Named<C, Side extends "~out" | "~in"> = C extends { readonly typeName: infer Name }
  ? { $type: Name } & C[keyof C & Side]
  : never;

/** One of the listed subclasses, told apart by `$type`. */
export interface JavaSubclass<L> extends AnyType {
  readonly "~out": Named<Listed<L>, "~out">;
  readonly "~in": Named<Listed<L>, "~in">;
}

/** A field that keeps its number, but is neither written nor read. */
export interface JavaDeprecated extends AnyType {
  readonly "~deprecated": true;
}

type FieldsOut<S> = Flat<
  { -readonly [K in keyof S as S[K] extends Always ? K : never]: Out<S[K]> } & {
    -readonly [K in keyof S as S[K] extends Always | JavaDeprecated ? never : K]?: Out<S[K]>;
  }
>;

type FieldsIn<S> = {
  readonly [K in keyof S as S[K] extends JavaDeprecated ? never : K]?:
    | In<S[K]>
    | undefined
    | (S[K] extends Always ? (S[K] extends { "~list": true } ? null : never) : null);
};

/** A Java class that can be extended, or named as the base of `subclassOf`. */
export interface JavaAbstractClass<Name extends string = string, S = unknown> {
  readonly typeName: Name;
  readonly "~shape": S;
}

/** The schema of a Java class, which is also a type for the fields of others. */
export interface JavaClass<Name extends string, S>
  extends JavaAbstractClass<Name, S>,
    AnyType,
    Schema<FieldsOut<S>, FieldsIn<S>> {
  readonly typeName: Name;
  readonly "~out": FieldsOut<S>;
  readonly "~in": FieldsIn<S>;
}

export type Inherit<Parent, S> = [keyof Parent] extends [never] ? S : Omit<Parent, keyof S> & S;

export interface Options<Parent, S> {
  /** The superclass, whose fields come first. */
  readonly extends?: JavaAbstractClass<string, Parent>;
  /** What the no-argument constructor sets, which fields keep when the input lacks them. */
  readonly initial?: () => NoInfer<Partial<FieldsOut<Inherit<Parent, S>>>>;
}
