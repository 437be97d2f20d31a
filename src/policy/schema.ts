// What .mault/policy.yaml and the files in policies/ may hold. Loaded only to parse them, never for a cached policy.
import * as z from 'zod/mini';
import { LAUNCHED } from '../hosts/table';
import { ACTIONS } from './actions';
import { described, option } from './described';
import { count, globs, listOf, roleName, text, version } from './fields';

const texts = listOf(text);
const roleNames = listOf(roleName);
const actions = listOf(z.enum(ACTIONS));

const role = z.strictObject({
  extends: option(roleName, 'The role whose rights this one starts from'),
  about: option(text, 'What the role does, as the agent is told at the start'),
  agents: option(texts, 'Agents that act in this role, by name; * stands for anything'),
  host: option(z.enum(LAUNCHED), 'The client that mault start and mault run open for it'),
  write: option(globs, 'Paths that it may change, relative to its checkout'),
  zone: option(z.boolean(), "It may change its task's zone, and has its checkout to itself"),
  can: option(actions, 'Actions that it may take'),
  cannot: option(actions, 'Actions taken away from it'),
  delegates: option(roleNames, 'Roles that replace this one in a subagent'),
  subagents: option(texts, 'The only agents that it may start'),
  receipt: option(z.boolean(), 'It must finish with a receipt'),
  next: option(text, 'The step after this role, named in the chime'),
  unrestricted: option(z.boolean(), 'It may do anything, and every call is logged'),
});

const example = z.union([
  text,
  z.strictObject({
    command: option(text, 'A shell command'),
    tool: option(text, "A tool's name"),
    write: option(text, 'A path that is written'),
    read: option(text, 'A path that is read'),
    spawn: option(text, 'An agent that is started'),
  }),
]);

const rule = z.strictObject({
  id: described(
    text.check(z.regex(/^[\w.-]+$/, 'may hold only letters, digits, dots and hyphens')),
    'Its name in refusals and in the log',
  ),
  roles: option(roleNames, 'The roles that it binds; without it, all but the supervisor'),
  command: option(texts, 'A program and its subcommands, found behind any wrapper'),
  tool: option(texts, 'Tool names; * stands for anything'),
  path: option(texts, 'Paths, relative to the checkout or starting with ~/ or /'),
  access: option(listOf(z.enum(['write', 'delete', 'read'])), 'What is refused of `path`; by default write and delete'),
  spawn: option(texts, 'Agents or roles being started'),
  denyFlags: option(texts, 'Refuse the command only with one of these flags'),
  requireFlags: option(texts, 'Refuse the command only when one of these flags is missing'),
  requires: option(
    listOf(
      z.strictObject({
        file: described(text, 'A path, relative to the checkout'),
        firstLine: option(text, 'The line that it must begin with'),
      }),
    ),
    'Refuse only until these files exist and begin with their marker lines',
  ),
  instead: described(text, 'What the refused agent should do in its place'),
  examples: option(
    z.strictObject({
      match: option(listOf(example), 'Calls that it must refuse'),
      notMatch: option(listOf(example), 'Calls that it must let through'),
    }),
    'Calls that the rule must and must not refuse; mault doctor tries them',
  ),
});

export const policyFileSchema = z.strictObject({
  version: option(version, 'The version of this format'),
  protectedBranches: option(texts, 'Branches that no worker moves or pushes; * stands for anything'),
  base: option(
    text,
    'The branch that tasks start from; by default the first of your own protectedBranches, else the default branch',
  ),
  checks: option(texts, 'Commands that a receipt and a merge need to pass'),
  checkTimeout: option(
    count.check(z.gte(1, 'must be 1 or more'), z.lte(86_400, 'must be a day or less')),
    'Seconds after which a check counts as hung',
  ),
  postMergeChecks: option(texts, 'Commands that run on the merged commit before a review may stop'),
  generated: option(
    globs,
    'Files that tools regenerate: a program may change them, in any zone, and no agent edits them',
  ),
  widenBlockedTasks: option(z.boolean(), 'Under mault run, an orchestrator may widen and reopen a blocked task, once'),
  chime: option(z.boolean(), 'Ring and notify when a receipt is accepted'),
  resident: option(z.boolean(), 'Judge the tool calls of a started session in one lasting process'),
  enforceDeclaredTools: option(z.boolean(), 'Make the tools that agents and skills declare binding'),
  retentionDays: option(count, 'How long mault audit --prune keeps records'),
  queue: option(
    z.strictObject({
      backend: option(z.enum(['local', 'github']), 'Where tasks are kept'),
      repo: option(text, 'OWNER/NAME on GitHub; by default that of the remote'),
      remote: option(text, 'The git remote that branches and claims are pushed to'),
      trustedBots: option(listOf(text), 'GitHub Apps whose issues and edits count, such as github-actions[bot]'),
      mergeWait: option(count, 'Seconds that a merge waits for the checks of an updated branch, or for a merge queue'),
    }),
    'The task queue',
  ),
  worktrees: option(
    z.strictObject({
      path: option(text, "A worker's folder, relative to the main checkout; {repo} and {slot} are filled in"),
      setup: option(text, 'A command that prepares a worktree, such as npm ci'),
      inputs: option(globs, 'The files, beside manifests and lockfiles, whose change makes it run again'),
    }),
    "Workers' checkouts",
  ),
  sandbox: option(
    z.union([
      z.strictObject({
        write: option(texts, 'More folders that commands may write: in the checkout, or starting with ~/ or /'),
        required: option(z.boolean(), 'With false, a machine or client that cannot have walls works without them'),
      }),
      z.boolean(),
    ]),
    "Walls round agents' commands, checks and set-up: they write only their checkout, scratch and package caches",
  ),
  lint: option(
    z.strictObject({
      disable: option(texts, 'Rule ids to switch off'),
      enable: option(texts, 'Rule ids to switch on'),
    }),
    'Settings of mault lint',
  ),
  safety: option(
    z.strictObject({
      guarded: option(texts, 'Paths that no role but the supervisor changes'),
      secrets: option(texts, 'Paths and file names that no role but the supervisor reads'),
      keyFiles: option(texts, 'File names that are secret when they hold a private key'),
      scratch: option(texts, 'Folders that everyone may write in'),
      runners: option(texts, 'Programs, with their subcommands, that run the command after them; * is an operand'),
    }),
    'Additions to policies/safety.yaml',
  ),
  roles: option(z.record(z.string(), role), 'New roles, and additions to the shipped ones'),
  rules: option(z.array(rule), "The team's own refusals"),
});

export type PolicyFile = z.output<typeof policyFileSchema>;
export type RoleEntry = z.output<typeof role>;
export type PolicyRule = z.output<typeof rule>;
export type RuleExample = z.output<typeof example>;
