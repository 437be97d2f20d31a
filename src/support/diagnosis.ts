import { errorCode, isProblem, messageOf } from './problem';

export interface Diagnosis {
  check: string;
  status: 'ok' | 'warning' | 'failed' | 'fixed';
  message: string;
  cure?: string;
  /** Set when `--fix` can put it right. */
  repair?: () => void;
}

export type Result = Omit<Diagnosis, 'check'>;

export function ok(message: string): Result {
  return { status: 'ok', message };
}

export function failed(message: string, cure: string, repair?: () => void): Result {
  return { status: 'failed', message, cure, repair };
}

export function warning(message: string, cure: string, repair?: () => void): Result {
  return { status: 'warning', message, cure, repair };
}

/** A check that throws has found something too. */
export function resultOf(error: unknown): Result {
  if (isProblem(error)) return failed(error.message, error.cure);
  if (errorCode(error)) return failed(messageOf(error), 'Put that file right.');
  throw error;
}

export function orFailure(check: () => Result[]): Result[] {
  try {
    return check();
  } catch (error) {
    return [resultOf(error)];
  }
}
