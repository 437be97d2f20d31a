// The rulebook in its usual spelling, for editors. parse.ts reads more loosely, and a test holds the two together.
import * as z from 'zod/mini';
import { described, option } from '../../policy/described';
import { type DetectorName, GATE_MODES, LEVELS, NAME_STYLES, RISKS } from './model';
import { SEVERITY_WORDS } from './own-rules';

type Shape = Record<string, z.ZodMiniType>;

const text = z.string();
const texts = z.union([z.array(text), text]);
const amount = z.number().check(z.gte(0));
const flag = z.boolean();

/** The JSON Schema gives it once, under this name. */
function named<Schema extends z.ZodMiniType>(id: string, schema: Schema): Schema {
  z.globalRegistry.add(schema, { id });
  return schema;
}

/** A list of maps, one map alone, or a map of them by name. */
function entries(id: string, shape: Shape) {
  const entry = named(id, z.looseObject(shape));
  return z.union([z.array(entry), entry, z.record(text, entry)]);
}

const severity = named('severity', z.union([z.enum(['error', 'warning']), z.enum(Object.keys(SEVERITY_WORDS))]));

const scope = {
  id: option(text, 'The rule id of its findings; in a map of entries, the key'),
  enabled: option(flag, 'False switches this entry off'),
  severity: option(severity, 'An error fails a check and a warning does not; by default error'),
  files: option(texts, 'Globs of the files that it applies to; by default all code'),
  exclude: option(texts, 'Globs of files that it does not apply to'),
  languages: option(texts, 'Languages or extensions that it applies to, such as python or tsx'),
};

const deprecations = entries('deprecation', {
  ...scope,
  import: option(texts, 'Modules that must not be imported, with their subpaths'),
  functionCall: option(texts, 'Functions that must not be called, such as os.system; import aliases are followed'),
  pattern: option(texts, 'Regular expressions that must not match; ^ and $ match at each line'),
  message: option(text, 'What the finding says'),
  replacement: option(text, 'What to use in its place'),
});

const assertions = entries('assertion', {
  type: described(z.enum(['forbidden_pattern', 'export_exists']), 'Text that must not occur, or a name to export'),
  pattern: option(texts, 'A regular expression: over the whole text, or for export_exists over the exported names'),
  kind: option(
    z.union([z.enum(['default', 'named', 'function', 'class', 'variable', 'type', 'interface', 'enum']), text]),
    'For export_exists: what the export must be',
  ),
  message: option(text, 'What the finding says'),
});

const ownRules = entries('rule', {
  ...scope,
  name: option(text, 'What findings call the rule'),
  description: option(text, 'Stands in for the name when there is none'),
  assertions: option(assertions, 'What must hold in each of its files'),
});

const thresholds = z.looseObject({
  sourceWarnLoc: option(amount, 'Lines past which a source file gets a warning; by default 300'),
  sourceFailLoc: option(amount, 'Lines past which a source file is an error; by default 600'),
  testWarnLoc: option(amount, 'The same warning for a test; by default that of sources, and at least 300'),
  testFailLoc: option(amount, 'The same error for a test; by default that of sources, and at least 600'),
  maxFunctionLoc: option(amount, 'The most lines in a function; by default 75'),
  maxFileKb: option(amount, 'The most kilobytes in a file; by default 20, raised with the fail lines'),
});

const style = (what: string) => option(z.enum(NAME_STYLES), `How ${what} are named; by default the language's custom`);

function detector(id: DetectorName, description: string, options: Shape = {}, ...otherForms: z.ZodMiniType[]) {
  const settings = z.looseObject({
    enabled: option(
      z.union([flag, z.literal('auto')]),
      'A detector that is named here runs at any level, unless this is false; auto leaves it to the level',
    ),
    severity: option(severity, 'Replaces the severity of its findings; an error fails a check'),
    strict: option(flag, "False spares what careful projects do on purpose; by default the rulebook's own setting"),
    excludePatterns: option(texts, 'Globs of files that this detector leaves alone'),
    ...options,
  });
  return option(z.union([named(id, settings), flag, ...otherForms]), description);
}

const DETECTORS: Record<DetectorName, z.ZodMiniType> = {
  monolithDetection: detector('monolithDetection', 'Files and functions that are too long', {
    thresholds: option(thresholds, 'The limits'),
  }),
  tempFiles: detector('tempFiles', 'Temporary files left in the tree', {
    patterns: option(texts, 'Globs of such files, in place of *.tmp, *.bak, scratch_* and the like'),
  }),
  fileProliferation: detector('fileProliferation', 'Versions of one file in a folder, such as cart_old.ts', {
    threshold: option(amount, 'How many versions make a finding, the original included; by default 2'),
  }),
  hardCoded: detector('hardCoded', 'URLs, addresses, ports and versions written into code'),
  typeSafety: detector('typeSafety', 'any, @ts-ignore, @ts-nocheck and type: ignore'),
  environmentReinforcement: detector('environmentReinforcement', 'Paths and commands that work on one system only', {
    checkPaths: option(flag, 'Whether to look for such paths; by default true'),
    checkCommands: option(flag, 'Whether to look for such commands; by default true'),
  }),
  overcrowdedFolders: detector('overcrowdedFolders', 'Folders that hold too many files', {
    maxFiles: option(amount, 'The most files in a folder; by default 30'),
    targets: option(
      entries('crowdingTarget', {
        path: option(texts, 'Globs of folders, from the top of the repository'),
        maxFiles: option(amount, 'The most files in each of them'),
      }),
      'The only folders to count; without it, the code files of any folder are counted',
    ),
  }),
  directoryReinforcement: detector('directoryReinforcement', 'Files that lie in the wrong folder', {
    rules: option(
      entries('placement', {
        pattern: option(texts, 'Globs of the files'),
        expectedDir: option(texts, 'The folders that they belong in'),
        reason: option(text, 'Why, as the finding says it'),
      }),
      'Which files belong where',
    ),
  }),
  deprecatedPatterns: detector(
    'deprecatedPatterns',
    'Imports, calls and text that the project has given up',
    { patterns: option(deprecations, 'What is given up') },
    deprecations,
  ),
  rules: detector('rules', "The project's own rules", { rules: option(ownRules, 'The rules') }),
  namingConvention: detector('namingConvention', 'Names that break a convention', {
    fileNaming: style('files'),
    functionNaming: style('functions'),
    classNaming: style('classes'),
    variableNaming: style('variables'),
    constantNaming: style('constants'),
  }),
  flatArchitecture: detector('flatArchitecture', 'Source folders whose files all lie at the top', {
    maxRootFiles: option(
      amount,
      "The most files at the top, the repository's own included once this is set; by default 15",
    ),
    targets: option(
      entries('flatnessTarget', {
        path: option(texts, 'Globs of folders, from the top of the repository'),
        maxRootFiles: option(amount, 'The most files at the top of each'),
        minSubdirs: option(amount, 'The fewest subfolders in each'),
        excludePatterns: option(texts, 'Globs of files that are not counted'),
      }),
      'The folders to look at; by default src, lib and app',
    ),
  }),
  configChaos: detector('configChaos', 'Config files that are missing, or there twice', {
    requiredConfigs: option(texts, 'Files that must exist; by default .gitignore'),
    optionalConfigs: option(texts, 'Files that may exist, but not two for one tool'),
  }),
  testPyramid: detector('testPyramid', 'Source files that have no test', {
    sourcePatterns: option(texts, 'Globs of the files that need a test; by default all code with logic'),
    testPatterns: option(texts, 'Globs of the files that count as tests; by default the customary names'),
    layers: option(
      entries('layer', {
        name: option(text, 'Such as unit or integration'),
        source: option(texts, 'Globs of the sources of this layer'),
        test: option(text, 'Where the test of each must be; {name}, {ext}, {dir} and {path} are filled in'),
      }),
      'Prescribes where tests are. The first layer whose source matches decides',
    ),
  }),
  testSize: detector('testSize', 'Unit tests that are much longer than their source', {
    maxRatio: option(amount, 'How many times longer one may be; by default 2'),
  }),
  dependencyHealth: detector('dependencyHealth', 'Vulnerable and outdated npm packages, under mault check --deps', {
    severityThreshold: option(z.enum([...RISKS, 'medium']), 'The least risk to report; by default moderate'),
  }),
};

const gate = (description: string) =>
  option(z.union([z.enum(GATE_MODES), z.enum(['error', 'warning']), flag]), description);

const gates = z.looseObject({
  enabled: option(flag, 'False turns off every gate that is not named here'),
  test: gate('An edit to source that has no test; by default block with testPyramid, else warn'),
  size: gate('An edit that takes a file or a function past its limit; by default block'),
  hardCoded: gate('An edit that adds a hard-coded value; by default warn'),
});

export const rulebookSchema = z.looseObject({
  version: option(z.union([z.literal(1), z.string().check(z.regex(/^v?1(\.\d+)*$/))]), 'The version of this format'),
  level: option(z.enum(LEVELS), 'Which detectors run unless they are named; by default balanced'),
  strict: option(flag, 'False spares what careful projects do on purpose; by default true'),
  exclude: option(texts, 'Globs of files that no detector looks at; a leading ! subtracts'),
  gates: option(z.union([gates, flag]), "What the hooks do about an agent's edit"),
  ...DETECTORS,
  deprecatedPatterns: option(deprecations, 'Imports, calls and text that the project has given up'),
  rules: option(ownRules, "The project's own rules"),
  Detectors: option(z.looseObject(DETECTORS), 'The detectors, which may also stand at the top'),
  governance: option(
    z.looseObject({
      enabled: option(flag, "False switches the project's own rules off"),
      rules: option(ownRules, "The project's own rules"),
    }),
    'Another place for the rules',
  ),
});
