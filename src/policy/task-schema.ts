import * as z from 'zod/mini';
import { described, option } from './described';
import { count, globs, identifier, listOf, roleName, text, version } from './fields';

export const budgetSchema = z.strictObject({
  files: option(count, 'The most files that it may change'),
  loc: option(count, 'The most lines that it may change'),
});

/** `.mault/current-task.json`. Keys of a team's own are let be; see `TASK_KEYS` for those that look like slips. */
export const taskSchema = z.object({
  $schema: option(z.string(), 'Where an editor finds this schema'),
  version: option(version, 'The version of this format'),
  id: option(identifier, 'Names the task in receipts and in the log'),
  title: option(z.string(), 'What the task is, in a line'),
  role: described(roleName, 'The role of the sessions in this checkout, such as worker'),
  zone: option(globs, 'The paths that it may change, relative to the checkout; a leading ! subtracts'),
  budget: option(budgetSchema, 'How much it may change'),
  base: option(text, 'The branch that its changes are counted from'),
  branch: option(text, 'The branch that it works on'),
  checks: option(listOf(text), "Commands that its receipt needs to pass, in place of the policy's"),
});

export const TASK_KEYS = Object.keys(taskSchema.shape);
