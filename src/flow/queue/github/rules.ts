// What a branch demands of a merge, from its rulesets, its protection rule and the repository's settings.
import * as z from 'zod/mini';
import { readAbout } from './about';
import type { GitHub } from './api';
import type { RequiredCheck } from './green';

/** In the order in which they are preferred. */
const METHODS = ['squash', 'merge', 'rebase'] as const;
export type MergeMethod = (typeof METHODS)[number];

export interface BranchRules {
  methods: MergeMethod[];
  checks: RequiredCheck[];
  /** Undefined under a protection rule that only an admin can read. */
  mustBeUpToDate: boolean | undefined;
  approvals: number;
  needsCodeOwner: boolean;
  needsResolvedThreads: boolean;
  needsSignatures: boolean;
  hasMergeQueue: boolean;
}

const flag = z.optional(z.boolean());

export const ruleSchema = z.object({
  type: z.string(),
  parameters: z.optional(
    z.looseObject({
      required_status_checks: z.optional(
        z.array(z.object({ context: z.string(), integration_id: z.nullish(z.number()) })),
      ),
      strict_required_status_checks_policy: flag,
      allowed_merge_methods: z.optional(z.array(z.string())),
      required_approving_review_count: z.optional(z.number()),
      require_code_owner_review: flag,
      required_review_thread_resolution: flag,
    }),
  ),
});

const toggle = z.nullish(z.object({ enabled: flag }));

export const protectionSchema = z.object({
  enabled: flag,
  required_pull_request_reviews: z.nullish(
    z.object({ required_approving_review_count: z.optional(z.number()), require_code_owner_reviews: flag }),
  ),
  required_conversation_resolution: toggle,
  required_linear_history: toggle,
  required_signatures: toggle,
  required_status_checks: z.nullish(
    z.object({
      enforcement_level: z.optional(z.string()),
      strict: flag,
      contexts: z.optional(z.array(z.string())),
      checks: z.optional(z.array(z.object({ context: z.string(), app_id: z.nullish(z.number()) }))),
    }),
  ),
});

const CLASSIC = `query($owner: String!, $name: String!, $branch: String!, $ref: String!) {
  repository(owner: $owner, name: $name) {
    mergeQueue(branch: $branch) { id }
    ref(qualifiedName: $ref) { refUpdateRule {
      requiredApprovingReviewCount requiresCodeOwnerReviews requiresConversationResolution
      requiresLinearHistory requiresSignatures
    } }
  }
}`;

const updateRuleSchema = z.object({
  requiredApprovingReviewCount: z.nullish(z.number()),
  requiresCodeOwnerReviews: flag,
  requiresConversationResolution: flag,
  requiresLinearHistory: flag,
  requiresSignatures: flag,
});
const classicSchema = z.object({
  repository: z.object({
    mergeQueue: z.nullish(z.unknown()),
    ref: z.nullish(z.object({ refUpdateRule: z.nullish(updateRuleSchema) })),
  }),
});

/** A private repository on the free plan answers 403, and an older server 404. */
export async function rulesetRules(github: GitHub, branch: string) {
  const path = `rules/branches/${encodeURIComponent(branch)}`;
  const isAbsent = ({ status }: { status: number }) => status === 403 || status === 404;
  return (await github.pages(path, {}, z.array(ruleSchema), { isAbsent })).flat();
}

export async function readRules(github: GitHub, branch: string): Promise<BranchRules> {
  const [about, rules, classic] = await Promise.all([
    readAbout(github),
    rulesetRules(github, branch),
    protectionRule(github, branch),
  ]);
  const has = (type: string) => rules.some((rule) => rule.type === type);
  const settings = rules.flatMap(({ parameters }) => (parameters ? [parameters] : []));
  const isLinear = has('required_linear_history') || classic?.isLinear;
  const isEnabled = {
    squash: about.allow_squash_merge,
    merge: !isLinear && about.allow_merge_commit,
    rebase: about.allow_rebase_merge,
  };
  const isAllowed = (method: MergeMethod) =>
    settings.every((one) => one.allowed_merge_methods?.includes(method) ?? true);
  const checks = settings.flatMap((one) => one.required_status_checks ?? []);
  const approvals = settings.map((one) => one.required_approving_review_count ?? 0);
  return {
    methods: METHODS.filter((method) => isEnabled[method] !== false && isAllowed(method)),
    checks: [
      ...checks.map(({ context, integration_id }) => checkOf(context, integration_id)),
      ...(classic?.checks ?? []),
    ],
    mustBeUpToDate: settings.some(isStrict) || (classic?.checks.length ? classic.strict : false),
    approvals: Math.max(classic?.approvals ?? 0, ...approvals),
    needsCodeOwner: settings.some((one) => one.require_code_owner_review) || !!classic?.needsCodeOwner,
    needsResolvedThreads:
      settings.some((one) => one.required_review_thread_resolution) || !!classic?.needsResolvedThreads,
    needsSignatures: has('required_signatures') || !!classic?.needsSignatures,
    hasMergeQueue: has('merge_queue') || !!classic?.hasMergeQueue,
  };
}

/** The setting has no effect without a required check. */
function isStrict(settings: NonNullable<z.output<typeof ruleSchema>['parameters']>): boolean {
  return !!settings.strict_required_status_checks_policy && !!settings.required_status_checks?.length;
}

/** Its own endpoint is for admins. GraphQL tells the others, since it shows only what is enforced on whoever asks. */
async function protectionRule(github: GitHub, branch: string) {
  const path = `branches/${encodeURIComponent(branch)}`;
  const found = await github.find('GET', path, z.object({ protection: z.optional(protectionSchema) }));
  const { enabled, required_status_checks: required } = found?.protection ?? {};
  const named = required?.checks ?? required?.contexts?.map((context) => ({ context, app_id: null })) ?? [];
  const checks =
    required?.enforcement_level === 'off' ? [] : named.map(({ context, app_id }) => checkOf(context, app_id));
  if (!enabled && checks.length === 0) return undefined;
  const answer = await github.graphql(CLASSIC, { branch, ref: `refs/heads/${branch}` }, classicSchema);
  const { mergeQueue, ref } = 'data' in answer ? answer.data.repository : {};
  const whole = protectionSchema.safeParse((await github.request('GET', `${path}/protection`)).body).data;
  const strict = whole?.required_status_checks?.strict ?? required?.strict;
  const [enforced, reviews] = [ref?.refUpdateRule, whole?.required_pull_request_reviews];
  return {
    checks,
    strict,
    approvals: reviews?.required_approving_review_count ?? enforced?.requiredApprovingReviewCount,
    needsCodeOwner: reviews?.require_code_owner_reviews ?? enforced?.requiresCodeOwnerReviews,
    needsResolvedThreads: whole?.required_conversation_resolution?.enabled ?? enforced?.requiresConversationResolution,
    needsSignatures: whole?.required_signatures?.enabled ?? enforced?.requiresSignatures,
    isLinear: whole?.required_linear_history?.enabled ?? enforced?.requiresLinearHistory,
    hasMergeQueue: Boolean(mergeQueue),
  };
}

/** -1 stands for any app. */
function checkOf(name: string, app: number | null | undefined): RequiredCheck {
  return { name, app: app && app > 0 ? app : undefined };
}
