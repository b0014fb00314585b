// Checked by the compiler against the built package, and never run.
import { classSchema, decode, encode, field, type MessageSchema, message, polymorphic } from "protolink";

class Account {
  owner: string;
  opened?: Date;
  tags = new Set<string>();
  limits = new Map<number, bigint>();
  #cents = 0;

  constructor(owner: string) {
    this.owner = owner;
  }
  deposit(cents: number) {
    this.#cents += cents;
  }
  balance() {
    return this.#cents;
  }
}

const AccountSchema = classSchema(
  Account,
  "bank.Account",
  {
    owner: field.string(1).named("owner_name"),
    opened: field.string(2).convert({ fromWire: (text) => new Date(text), toWire: (date) => date.toISOString() }),
    tags: field.string(3).repeated().asSet(),
    limits: field.map(4, "int32", "int64").asMap(),
    cents: field.int32(5),
  },
  {
    create: () => new Account(""),
    access: { cents: { get: (it) => it.balance(), set: (it, cents) => it.deposit(cents - it.balance()) } },
  },
);

const account = new Account("Ada");
account.deposit(250);
account.tags.add("new");
const copy = decode(AccountSchema, encode(AccountSchema, account));

class Shape {
  label = "";
}
class Square extends Shape {
  side = 1;
  area() {
    return this.side ** 2;
  }
}
class Dot extends Shape {
  area() {
    return 0;
  }
}

const ShapeSchema = classSchema(Shape, "geo.Shape", { label: field.string(1) });
const SquareSchema = classSchema(Square, "geo.Square", { side: field.double(2) }, { extends: ShapeSchema });
const DotSchema = classSchema(Dot, "geo.Dot", {}, { extends: ShapeSchema });

const anyShape = polymorphic("geo.AnyShape", {
  square: field.message(1, () => SquareSchema),
  dot: field.message(2, () => DotSchema),
});
const Drawing = message("geo.Drawing", { shapes: anyShape(1).repeated() });

const { shapes } = decode(Drawing, encode(Drawing, { shapes: [new Square(), new Dot()] }));

export const balance: number = copy.balance();
export const inferred: (Square | Dot)[] = shapes;

class Link {
  next: Link | null = null;
  shape: Square = new Square();
}
export const LinkSchema: MessageSchema<Link> = classSchema(Link, "Link", { next: field.message(1, () => LinkSchema) });
classSchema(Link, "Link", { shape: field.message(1, () => SquareSchema).required() });
// @ts-expect-error The property cannot be unset.
classSchema(Link, "Link", { shape: field.message(1, () => SquareSchema) });
// @ts-expect-error There is no such property.
classSchema(Shape, "Shape", { lable: field.string(1) });
// @ts-expect-error The property holds a string.
classSchema(Shape, "Shape", { label: field.int32(1) });
// @ts-expect-error The constructor needs an argument.
classSchema(Account, "Account", { owner: field.string(1) });

const Base = message("Base", { id: field.int32(1) });
const Derived = message("Derived", { name: field.string(2) }, { extends: Base });
export const derived: { id: number; name: string } = decode(Derived, encode(Derived, { id: 1, name: "" }));
