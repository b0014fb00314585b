import { smoke } from "./smoke.js";

await smoke((name) => import(name));
