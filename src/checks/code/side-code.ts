// What lies in a repository beside the product. A rulebook that is not strict asks next to nothing of it.
import { isAuxiliary, isTest } from './kinds';
import type { SourceFile } from './source-file';

/** Places for trying things out, and the hidden folders in which tools keep their own scripts. */
const ASIDE_FOLDER = /(?:^|\/)(?:playgrounds?|experiments|scratch|\.(?!server|client)[^/]+)\/|^sandbox\//;

/** Where libraries are put by hand, by a board's tools or by a project template. */
const LIBRARY_FOLDER =
  /(?:^|\/)(?:vendors|externals?|3rd_?party|Pods|managed_components|CMSIS|\w+_HAL_Driver|Areas\/HelpPage|(?:lib|libs|libraries)\/[\w-]+(?:sdk|ware)|(?:static\w*|public|assets|wwwroot|js)\/(?:[^/]+\/)?(?:libs?|libraries|plugins))\//;
const LIBRARY_NAME = /[-.]v?\d+\.\d+\.\d+[^/]*\.js$|(?:^|\/)(?:jquery|bootstrap|modernizr)[.-](?:[^/]+\.)?js$/;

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
  return ASIDE_FOLDER.test(file.path) || isCopiedLibrary(file);
}

/** A project's own source may carry a licence, but only a released copy carries its version too. */
function isCopiedLibrary({ path, text }: SourceFile): boolean {
  if (LIBRARY_FOLDER.test(path) || LIBRARY_NAME.test(path)) return true;
  const [header = ''] = HEADER.exec(text.slice(0, HEADER_CHARACTERS)) ?? [];
  return path.endsWith('.js') ? RELEASE.test(header) && RIGHTS.test(header) : CHIP_MAKER.test(header);
}
