import { asText, isObject, type Json, type JsonObject } from "../base/json";
import { LOG_COLUMNS } from "./recorded/line";

/** Tells the columns of a plain log apart, by their names and their values. */

const REPLY_NAME = /^(?:(?:model|llm|bot|assistant|logged)[_ ]?)?(?:reply|response|output|completion|prediction)$/i;
const INPUT_NAME =
  /^(?:(?:user|customer)[_ ]?)?(?:input|request|question|query|prompt|message|text|ticket|utterance|body)$/i;
/** What differs between rows, and was no part of what the model was asked. */
const BOOKKEEPING =
  /(?:^|[_ .])(?:u?u?id|time|timestamp|date|at|ms|latency|duration|tokens|cost|model|status|rating|ratings|score|user)$/;

export const loggedReplyColumn = (columns: readonly string[]): string | undefined =>
  columns.find((column) => REPLY_NAME.test(column));

/** The columns that hold what the model was asked: one that is named so, or else all that are not about the call. */
export function inputColumnsAmong(columns: readonly string[]): string[] {
  const named = columns.filter((column) => INPUT_NAME.test(column));
  const others = columns.filter((column) => !REPLY_NAME.test(column) && !isBookkeeping(column));
  return named.length > 0 ? named : others.length > 0 ? others : [...columns];
}

const isBookkeeping = (column: string): boolean =>
  BOOKKEEPING.test(column.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase());

/** A logged reply's text. Some logs keep the whole message. */
export function replyText(cell: Json | undefined): string {
  return asText((isObject(cell) && "role" in cell ? cell.content : cell) ?? "");
}

const POOR = /^(?:0(?:\.0)?|-1|false|no|down|bad|negative|dislike|thumbs?[_ -]?down)$/i;

/** Whether a user gave the logged reply the lowest rating. */
export function isRatedDown(values: JsonObject): boolean {
  const ratings = values[LOG_COLUMNS.ratings] ?? values.rating ?? values.feedback;
  return (isObject(ratings) ? Object.values(ratings) : [ratings]).some((each) => POOR.test(String(each)));
}
