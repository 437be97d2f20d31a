import { memoized } from '../../support/memo';
import { INTERPRETERS } from './code/interpreters';
import { ARCHIVERS } from './files/archives';
import { FILE_PROGRAMS } from './files/basic';
import { COPIERS } from './files/copy';
import { PATCH_PROGRAMS } from './files/patch';
import { SYNC_PROGRAMS } from './files/sync';
import { FD_PROGRAMS } from './finders/fd';
import { FIND_PROGRAMS } from './finders/find';
import { GH_PROGRAMS } from './gh/gh';
import { GIT_PROGRAMS } from './git/git';
import { MAULT_PROGRAMS } from './mault';
import { NODE_MANAGERS } from './packages/node';
import { OTHER_MANAGERS } from './packages/others';
import { PYTHON_MANAGERS } from './packages/python';
import type { Program, Programs } from './program';
import { AWK_PROGRAMS } from './text/awk';
import { EDITORS } from './text/editors';
import { FILTERS } from './text/filters';
import { PRINTERS } from './text/printing';
import { READERS } from './text/readers';
import { SEARCHERS } from './text/search';
import { SED_PROGRAMS } from './text/sed';
import { BUILD_TOOLS } from './tools/builders';
import { FORMATTERS } from './tools/formatters';
import { NETWORK_PROGRAMS } from './tools/network';
import { PROCESS_PROGRAMS } from './tools/processes';
import { SYSTEM_PROGRAMS } from './tools/system';
import { PREFIXES } from './wrappers/prefixes';
import { RTK_PROGRAMS } from './wrappers/rtk';
import { SHELLS } from './wrappers/shells';
import { TERMINALS } from './wrappers/terminals';
import { XARGS_PROGRAMS } from './wrappers/xargs';

const FAMILIES: readonly Programs[] = [
  GIT_PROGRAMS,
  GH_PROGRAMS,
  MAULT_PROGRAMS,
  PRINTERS,
  READERS,
  FILTERS,
  SEARCHERS,
  SED_PROGRAMS,
  AWK_PROGRAMS,
  FILE_PROGRAMS,
  COPIERS,
  NODE_MANAGERS,
  FIND_PROGRAMS,
  FD_PROGRAMS,
  XARGS_PROGRAMS,
  SHELLS,
  PREFIXES,
  INTERPRETERS,
  PYTHON_MANAGERS,
  OTHER_MANAGERS,
  FORMATTERS,
  NETWORK_PROGRAMS,
  ARCHIVERS,
  SYNC_PROGRAMS,
  PATCH_PROGRAMS,
  EDITORS,
  TERMINALS,
  BUILD_TOOLS,
  SYSTEM_PROGRAMS,
  PROCESS_PROGRAMS,
  RTK_PROGRAMS,
];

/** python3.12, clang-format-18, mkfs.ext4 */
const VARIANT = /^(python|pypy|pip|perl|ruby|clang-format|gcc|clang|mkfs)(?:-?[\d.]+|\.\w+)$/;

export const programNamed = memoized((name) => search(name.replace(VARIANT, '$1')));

function search(name: string): Program | undefined {
  for (const family of FAMILIES) {
    for (const key in family) if (key.includes(name) && key.split(/\s+/).includes(name)) return family[key];
  }
  return undefined;
}
