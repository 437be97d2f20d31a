// Held by npm run typecheck alone: what mault demands of an answer is no more than GitHub's description promises.
import type * as z from 'zod/mini';
import type { issueSchema } from '../../../../src/flow/queue/github/issues';
import type { blobSchema, refSchema, treeSchema } from '../../../../src/flow/queue/github/ledger';
import type { permissionSchema } from '../../../../src/flow/queue/github/writers';
import type { Whole } from './types';

type Reads<Schema extends z.ZodMiniType, Answer extends z.input<Schema>> = Answer;

export type Readers = [
  Reads<typeof issueSchema, Whole<'issue'>>,
  Reads<typeof permissionSchema, Whole<'repository-collaborator-permission'>>,
  Reads<typeof refSchema, Whole<'git-ref'>>,
  Reads<typeof treeSchema, Whole<'git-tree'>>,
  Reads<typeof blobSchema, Whole<'blob'>>,
];
