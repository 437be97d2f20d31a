// Who wrote an issue's body as it now stands. Only GraphQL can say.
import * as z from 'zod/mini';
import type { GitHub } from './api';
import { blockOf, readBody } from './block';
import { GHOST } from './writers';

export interface Revision {
  /** From the same answer as its editors, since the list of issues may show an older one. */
  body: string;
  lastEditor: string;
  /** Whoever last changed the block: mending a typo beside it does not answer for it. */
  blockEditor: string;
}

const BATCH = 50;
const ACTOR = '{ __typename login }';
/** The edits come newest first, and `diff` holds the whole body after each. */
const FIELDS = `body lastEditedAt author ${ACTOR} editor ${ACTOR} userContentEdits(first: 20) { nodes { diff editedAt editor ${ACTOR} } }`;

const actorSchema = z.nullish(z.object({ __typename: z.optional(z.string()), login: z.string() }));
const editSchema = z.object({ diff: z.nullish(z.string()), editedAt: z.string(), editor: actorSchema });
const issueSchema = z.object({
  body: z.string(),
  lastEditedAt: z.nullish(z.string()),
  author: actorSchema,
  editor: actorSchema,
  userContentEdits: z.nullish(z.object({ nodes: z.array(editSchema) })),
});
const answerSchema = z.object({ repository: z.record(z.string(), z.nullable(issueSchema)) });

/** An issue that GitHub gives no answer for is left out. */
export async function readRevisions(github: GitHub, ids: readonly string[]): Promise<Map<string, Revision>> {
  const revisions = new Map<string, Revision>();
  for (let at = 0; at < ids.length; at += BATCH) {
    const batch = ids.slice(at, at + BATCH);
    const fields = batch.map((id) => `i${id}: issue(number: ${id}) { ${FIELDS} }`).join('\n');
    const query = `query($owner: String!, $name: String!) { repository(owner: $owner, name: $name) { ${fields} } }`;
    const answer = await github.graphql(query, {}, answerSchema);
    for (const id of batch) {
      const issue = 'data' in answer && answer.data.repository[`i${id}`];
      if (issue) revisions.set(id, revisionOf(issue));
    }
  }
  return revisions;
}

function revisionOf({ body, lastEditedAt, author, editor, userContentEdits }: z.output<typeof issueSchema>): Revision {
  const lastEditor = loginOf(lastEditedAt || editor ? editor : author);
  const block = blockOf(readBody(body));
  let blockEditor = lastEditor;
  for (const edit of userContentEdits?.nodes.toSorted((a, b) => b.editedAt.localeCompare(a.editedAt)) ?? []) {
    // A revision that was deleted may have held the same block.
    if (typeof edit.diff === 'string' && blockOf(readBody(edit.diff)) !== block) break;
    blockEditor = loginOf(edit.editor);
  }
  return { body, lastEditor, blockEditor };
}

/** As the REST API spells it. Here a bot has the bare name, which a person can have too. */
function loginOf(actor: z.output<typeof actorSchema>): string {
  if (!actor) return GHOST;
  return actor.__typename === 'Bot' ? `${actor.login}[bot]` : actor.login;
}
