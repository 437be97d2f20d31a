import { isMap } from '../../support/objects';
import { Problem } from '../../support/problem';
import { LEGACY_CODE_PAGE, pasteFault } from '../../support/syntax/pasted';
import { parseTypedYaml } from '../../support/syntax/yaml';
import { lineAt } from '../../support/text';
import {
  type DetectorName,
  GATE_MODES,
  type GateMode,
  LEVELS,
  type Level,
  type Options,
  type Rulebook,
  type Switches,
} from './model';
import { ALIASES, READERS } from './options';
import { exclusionsIn, readDeprecation, readOwnRule, severityIn } from './own-rules';
import { type Origin, Section, spelling } from './section';

/** Throws a Problem with the line when `text` is no YAML map. Anything else loads, with notices for what is unused. */
export function parseRulebook(text: string, file: string): Rulebook {
  const { value = {}, lineOf } = parseTypedYaml(text, file);
  if (!isMap(value)) {
    const fault = pasteFault(text, file, lineAt(text, text.length));
    throw fault ?? Problem.at(file, 1, 'is not a map of keys', 'Start it with the line: version: 1');
  }
  const origin: Origin = { file, lineOf, faults: [] };
  const top = new Section(value, origin);
  top.take('version', '1; a later one needs a newer mault', (version) => /^v?1(?:\.\d+)*$/.exec(String(version))?.[0]);
  const strict = top.flag('strict') ?? true;
  const detectors = readDetectors(top, strict, origin);
  const level = top.choice('level', LEVELS) ?? 'balanced';
  return {
    file,
    level,
    strict,
    gates: readGates(top.section('gates'), detectors, level),
    exclude: exclusionsIn(top),
    detectors,
    notices: [...encodingNotices(text, file), ...describeNotices(top, origin)],
    faults: origin.faults,
  };
}

function readDetectors(top: Section, strict: boolean, origin: Origin): Rulebook['detectors'] {
  const governance = top.section('governance');
  const groups = [top.section('Detectors'), top.section('detectors')].filter((group) => group !== undefined);
  const ownRules = [top, governance].flatMap((holder) => holder?.sections('rules')?.flatMap(readOwnRule) ?? []);
  const deprecations = [top, ...groups].flatMap((holder) => {
    const isList = holder === top || Array.isArray(holder.peek('deprecatedPatterns'));
    return (isList && holder.sections('deprecatedPatterns')?.flatMap(readDeprecation)) || [];
  });
  const entries = (Object.keys(READERS) as DetectorName[]).map((name) => {
    const keys = ALIASES[name] ? `${name}|${ALIASES[name]}` : name;
    const holders = name === 'rules' || name === 'deprecatedPatterns' ? groups : [...groups, top];
    const section = holders.reduce<Section | undefined>((found, holder) => found ?? holder.section(keys), undefined);
    return [name, readDetector(name, section, strict, origin)];
  });
  const detectors = Object.fromEntries(entries) as Rulebook['detectors'];
  detectors.rules.rules.push(...ownRules);
  detectors.deprecatedPatterns.patterns.push(...deprecations);
  if (ownRules.length > 0) detectors.rules.enabled ??= governance?.flag('enabled') ?? true;
  if (deprecations.length > 0) detectors.deprecatedPatterns.enabled ??= true;
  if (detectors.testPyramid.enabled) detectors.testSize.enabled ??= true;
  return detectors;
}

function readDetector(
  name: DetectorName,
  section: Section | undefined,
  strict: boolean,
  origin: Origin,
): Options[DetectorName] & Switches {
  const defaults = () => ({ ...READERS[name](new Section({}, origin)), strict, exclude: [] });
  if (!section) return defaults();
  const switches = {
    enabled: readEnabled(section),
    severity: severityIn(section),
    strict: section.flag('strict') ?? strict,
  };
  const settings = { ...READERS[name](section), ...switches, exclude: exclusionsIn(section) };
  // Some rulebooks give a number such as UC07 a meaning of their own.
  const isNumbered = /^uc\d+$/i.test(String(section.path.at(-1)));
  const isUnknown = [...section.used].every((key) => spelling(key) === 'severity') && section.notices().length > 0;
  if (!isNumbered || !isUnknown) return settings;
  section.dismiss(`it holds no setting of ${name}`);
  return defaults();
}

/** A detector that is named runs at any level, unless `auto` leaves it to the level. */
function readEnabled(section: Section): boolean | undefined {
  if (spelling(String(section.peek('enabled'))) !== 'auto') return section.flag('enabled') ?? true;
  section.text('enabled');
  return undefined;
}

/** A gate refuses by default only what the project has asked for, or what is plainly too large. */
function readGates(section: Section | undefined, detectors: Rulebook['detectors'], level: Level): Rulebook['gates'] {
  const advice = ({ enabled }: Switches) => (enabled || level !== 'gentle' ? 'warn' : 'off');
  const allOff = section?.flag('enabled') === false;
  const mode = (gate: string, { enabled }: Switches, usual: GateMode) =>
    section?.choice(gate, GATE_MODES, { false: 'off', true: 'block', warning: 'warn', error: 'block' }) ??
    (allOff || enabled === false ? 'off' : usual);
  return {
    test: mode('test', detectors.testPyramid, detectors.testPyramid.enabled ? 'block' : advice(detectors.testPyramid)),
    size: mode('size', detectors.monolithDetection, 'block'),
    hardCoded: mode('hardCoded', detectors.hardCoded, advice(detectors.hardCoded)),
  };
}

function encodingNotices(text: string, file: string): string[] {
  const at = text.indexOf('\uFFFD');
  if (at === -1) return [];
  return [
    `${file}:${lineAt(text, at)}: some characters cannot be read, as ${LEGACY_CODE_PAGE}: save the file as UTF-8`,
  ];
}

/** A key that recurs in the items of a list is named once. */
function describeNotices(top: Section, { file, lineOf }: Origin): string[] {
  const lines = new Map<string, number>();
  for (const { path, reason } of top.notices()) {
    const steps = path.map((step) => (typeof step === 'number' ? '[]' : `.${step}`));
    const text = `${steps.join('').slice(1)} is not used: ${reason}`;
    if (!lines.has(text)) lines.set(text, lineOf(path));
  }
  return [...lines].sort((a, b) => a[1] - b[1]).map(([text, line]) => `${file}:${line}: ${text}`);
}
