// Held by npm run typecheck alone: what mault demands of an answer is no more than GitHub's description promises.
import type * as z from 'zod/mini';
import type { aboutSchema } from '../../../src/flow/queue/github/about';
import type { checkRunSchema, statusSchema, workflowRunSchema } from '../../../src/flow/queue/github/checks';
import type { issueSchema } from '../../../src/flow/queue/github/issues';
import type { blobSchema, refSchema, treeSchema } from '../../../src/flow/queue/github/ledger';
import type { pullSchema } from '../../../src/flow/queue/github/pulls';
import type { reviewSchema } from '../../../src/flow/queue/github/reviews';
import type { protectionSchema, ruleSchema } from '../../../src/flow/queue/github/rules';
import type { permissionSchema } from '../../../src/flow/queue/github/writers';
import type { Whole } from './types';

type Reads<Schema extends z.ZodMiniType, Answer extends z.input<Schema>> = Answer;

export type Readers = [
  Reads<typeof issueSchema, Whole<'issue'>>,
  Reads<typeof permissionSchema, Whole<'repository-collaborator-permission'>>,
  Reads<typeof refSchema, Whole<'git-ref'>>,
  Reads<typeof treeSchema, Whole<'git-tree'>>,
  Reads<typeof blobSchema, Whole<'blob'>>,
  Reads<typeof aboutSchema, Whole<'full-repository'>>,
  Reads<typeof checkRunSchema, Whole<'check-run'>>,
  Reads<typeof statusSchema, Whole<'simple-commit-status'>>,
  Reads<typeof workflowRunSchema, Whole<'workflow-run'>>,
  Reads<typeof pullSchema, Whole<'pull-request'>>,
  Reads<typeof pullSchema, Whole<'pull-request-simple'>>,
  Reads<typeof reviewSchema, Whole<'pull-request-review'>>,
  Reads<typeof protectionSchema, Whole<'branch-protection'>>,
  Reads<typeof ruleSchema, Whole<'repository-rule-detailed'>>,
];
