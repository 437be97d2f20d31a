export const EXIT = { failure: 1, refused: 2, nothingToClaim: 3 } as const;

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** For notices and progress, so that stdout stays what a program expects. */
export function note(text: string): void {
  process.stderr.write(`${text}\n`);
}
