// Routes and answers are held to GitHub's OpenAPI description: npm run typecheck fails on one that it does not have.
import type { components, paths } from '@octokit/openapi-types';

/** Fields may be left out, but none made up, and none of another type. */
export type Some<T> = T extends (infer Item)[] ? Some<Item>[] : T extends object ? { [K in keyof T]?: Some<T[K]> } : T;
export type Whole<Name extends keyof components['schemas']> = components['schemas'][Name];
export type Part<Name extends keyof components['schemas']> = Some<Whole<Name>>;

export interface Answer {
  status?: number;
  headers?: Record<string, string>;
  body: unknown;
}

type Json<T> = T extends { content: { 'application/json': infer Body } } ? Body : never;
type Tail = keyof paths extends infer Path ? (Path extends `/repos/{owner}/{repo}${infer Rest}` ? Rest : never) : never;
type Methods<T extends Tail> = paths[`/repos/{owner}/{repo}${T}`];
type Query<Op> = Op extends { parameters: { query?: infer Q } } ? { [K in keyof NonNullable<Q>]?: string } : never;
type Sent<Op> = Op extends { requestBody?: infer Body } ? NonNullable<Json<NonNullable<Body>>> : never;
type Reply<Op> = Op extends { responses: infer R }
  ? { [S in keyof R]: { status: S; headers?: Record<string, string>; body: Some<Json<R[S]>> } }[keyof R]
  : never;

export interface Call<Op = never> {
  /** The parts of the path in braces, in order. */
  names: string[];
  query: Query<Op>;
  sent: Sent<Op>;
  url: URL;
}

export interface Route {
  method: string;
  pattern: RegExp;
  /** Undefined for 404. */
  answer(call: { names: string[]; query: object; sent: unknown; url: URL }): Answer | undefined;
}

export function route<T extends Tail, M extends keyof Methods<T> & string>(
  method: M,
  tail: T,
  answer: (call: Call<Methods<T>[M]>) => Reply<Methods<T>[M]> | undefined,
): Route {
  const pattern = new RegExp(`^${tail.replace('git/ref/{ref}', 'git/ref/(.+)').replace(/\{\w+\}/g, '([^/]+)')}$`);
  return { method: method.toUpperCase(), pattern, answer: answer as Route['answer'] };
}

export const ok = <Body>(body: Body) => ({ status: 200 as const, body });
export const created = <Body>(body: Body) => ({ status: 201 as const, body });

export function refused<Status extends number>(status: Status, message: string) {
  return { status, body: { message } };
}
