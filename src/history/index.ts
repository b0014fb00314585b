export { History, type HistoryOptions } from "./history.js";
