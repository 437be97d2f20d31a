import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { guidePage } from '../../findings/guide-page';
import { guideOf } from '../../findings/guides';
import { attempt } from '../../support/attempt';
import { PACKAGE_ROOT } from '../../support/package';
import { uriOf } from '../uris';
import type { LiveFinding } from './finding';

export interface Guide {
  name: string;
  title: string;
  uri: string;
}

const MANUAL: Record<LiveFinding['by'], { name: string; title: string }> = {
  check: { name: 'checks', title: 'Code checks' },
  lint: { name: 'lint', title: 'Linting skills, agents and plugins' },
  doctor: { name: 'policy', title: 'The policy and the task file' },
};

const known = new Map<string, Guide | undefined>();

/** The rule's own guide, or else the page of the manual that has it. Undefined where this copy holds neither. */
export function guideFor({ rule, by }: LiveFinding): Guide | undefined {
  const own = by === 'check' ? guideOf(rule) : undefined;
  const name = own ?? MANUAL[by].name;
  if (!known.has(name)) {
    const manual = { ...MANUAL[by], file: join(PACKAGE_ROOT, 'docs', `${name}.md`) };
    const page = own ? attempt(() => guidePage(own)) : manual;
    known.set(name, page && existsSync(page.file) ? { name, title: page.title, uri: uriOf(page.file) } : undefined);
  }
  return known.get(name);
}
