// What lies in a repository beside the product. A rulebook that is not strict asks next to nothing of it.
import { isAuxiliary, isTest } from './kinds';
import type { SourceFile } from './source-file';

/** Places for trying things out or putting them by, and the folders in which tools keep their own scripts. */
const ASIDE_FOLDER =
  /(?:^|\/)(?:playgrounds?|experiments|scratch|_examples?|bak|(?:[^/]+[-_ ])?old|management\/commands|\w+\.init|\.(?!server|client)[^/]+)\/|^sandbox\//;
const TRIAL_NAME = /[a-z]Tests?\.[jt]s$/;

/** Where libraries are put by hand, by a board's or an engine's tools, or by a project template. */
const LIBRARY_FOLDER =
  /(?:^|\/)(?:vendors|externals?|3rd_?party|Pods|managed_components|CMSIS|\w+_HAL_Driver|Areas\/HelpPage|Scripts\/WebForms|PackageCache|dev-dist|Assets\/(?:[^/]+\/)?Plugins|[^/]+-master|[^/]*\w[-.@]v?\d+\.\d+\.\d+[^/]*|(?:lib|libs|libraries)\/[\w-]+(?:sdk|ware)|(?:static\w*|public|assets|wwwroot|js)\/(?:[^/]+\/)?(?:libs?|libraries|plugins))\//;
const BOARD_LIBRARY = /(?:^|\/)(?:lib|libraries)\/[A-Z][^/]*\/.*\.(?:h|c|cpp)$/;
const LIBRARY_NAME =
  /(?:[-.]v?\d+\.\d+\.\d+[^/]*|[-.](?:bundle|(?=[a-f]*\d)[\da-f]{8,20})|(?:^|\/)(?:jquery|bootstrap|modernizr|polyfills-es\d+)(?:[.-][^/]+)?)\.js$/;

const HEADER = /^(?:\s*(?:\/\*[\s\S]*?(?:\*\/|$)|\/\/.*))+/;
const HEADER_CHARACTERS = 3000;
const RELEASE = /(?<![Ll]icen[sc]e,? )(?:\bv|\b[Vv]ersion:? )\d+\.\d+|\b\d+\.\d+\.\d+\b/;
const RIGHTS = /copyright|\(c\)|licen[sc]e/i;
const CHIP_MAKER =
  /(?:copyright|\(c\)).*\b(?:STMicroelectronics|Texas Instruments|Nordic Semiconductor|Espressif|Arm Limited|NXP|Microchip|Atmel|Silicon Lab|SEGGER|Adafruit|Arduino)/i;

/** A test, a script, an experiment, or a library that was copied in. */
export function isSideCode(file: SourceFile): boolean {
  return isTest(file.path) || isAuxiliary(file.path) || isTrialOrCopy(file);
}

export function isTrialOrCopy(file: SourceFile): boolean {
  return ASIDE_FOLDER.test(file.path) || TRIAL_NAME.test(file.path) || isCopiedLibrary(file);
}

/** A project's own source may carry a licence, but only a released copy carries its version too. */
function isCopiedLibrary({ path, text }: SourceFile): boolean {
  if ([LIBRARY_FOLDER, BOARD_LIBRARY, LIBRARY_NAME].some((sign) => sign.test(path))) return true;
  const [header = ''] = HEADER.exec(text.slice(0, HEADER_CHARACTERS)) ?? [];
  return path.endsWith('.js') ? RELEASE.test(header) && RIGHTS.test(header) : CHIP_MAKER.test(header);
}
