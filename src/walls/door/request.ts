// What a command inside the walls sends. It is checked by hand, since the resident guard loads no validator.

export interface DoorRequest {
  args: string[];
  cwd: string;
  /** Nothing in it is believed: see `enterByDoor`. */
  env: Record<string, string>;
}

/** Longer ones could together pass the system's limit for one variable, and none that is wanted is long. */
const LONGEST_VALUE = 64;

export function requestOf(text: string): DoorRequest {
  const { args, cwd, env } = Object(JSON.parse(text)) as Record<string, unknown>;
  const isText = (value: unknown) => typeof value === 'string';
  if (!Array.isArray(args) || !args.every(isText) || !isText(cwd)) throw new Error('that is no request');
  const short = Object.entries(Object(env)).filter(
    (entry): entry is [string, string] => isText(entry[1]) && entry[1].length <= LONGEST_VALUE,
  );
  return { args, cwd, env: Object.fromEntries(short) };
}
