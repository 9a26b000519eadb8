import type * as z from "zod";
import type { Permission } from "../../providers/permission";
import type { Overrides } from "../../runs/events";

/**
 * The keys that one feature adds to a suite file, and what the loader must know of them. A feature declares this in
 * its `section.ts`, which may import only what lies below `src/suite`. `sections.ts` lists them.
 */
export interface SuiteSection<Keys extends z.ZodRawShape = z.ZodRawShape> {
  /** Each key's schema. Its `describe` text is what hover, completion and the reference show. */
  keys: Keys;
  /** Keys that reach another machine or run a program, which an untrusted workspace may not set. */
  needsTrust?: readonly (keyof Keys & string)[];
  /** Keys that work on a model's replies, which a suite with an evaluator may not set. */
  needsTaskModel?: readonly (keyof Keys & string)[];
  /** Keys that affect no score and no choice. Any other key is in the run's fingerprint, so changing it blocks a resume. */
  mayChangeOnResume?: readonly (keyof Keys & string)[];
  /** The endpoints and commands that the settings name, which the user must allow before a run. */
  permissions?(settings: z.infer<z.ZodObject<Keys>>): Permission[];
  /** The settings that a run's overrides, such as command-line flags, put in place of the file's. */
  override?(settings: z.infer<z.ZodObject<Keys>>, overrides: Overrides): Partial<z.infer<z.ZodObject<Keys>>>;
}

export function defineSection<Keys extends z.ZodRawShape>(section: SuiteSection<Keys>): SuiteSection<Keys> {
  return section;
}
