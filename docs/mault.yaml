# What this repository's code must look like. CI runs mault check on it; docs/checks.md explains the keys.
version: 1
level: balanced

# The tests run the built command as a user would, so they follow features and not source files.
gates: { test: off, size: block, hardCoded: warn }

monolithDetection:
  thresholds:
    { sourceWarnLoc: 250, sourceFailLoc: 300, testWarnLoc: 300, testFailLoc: 300, maxFunctionLoc: 75, maxFileKb: 20 }
  severity: error

Detectors:
  typeSafety: { severity: error }
  tempFiles: { severity: error }
  overcrowdedFolders:
    maxFiles: 25
    excludePatterns: [hooks, src/cli/commands] # one file for each entry script, and for each command
  hardCoded:
    # The version of a format that we write, the oldest versions of the programs that we need, and the detector's own list.
    excludePatterns:
      [src/findings/sarif.ts, src/hosts/table.ts, src/setup/doctor/tools.ts, src/checks/detectors/values/numbers.ts]
  environmentReinforcement:
    # These know where a Unix shell, git and the client look for things, or run only on Linux.
    excludePatterns: [src/effects, src/guard/world.ts, src/hosts/claude, src/flow/checks/command.ts, bench]
  namingConvention:
    { fileNaming: kebab-case, functionNaming: camelCase, classNaming: PascalCase, excludePatterns: "*.py" }
  configChaos: { requiredConfigs: [.gitignore, package.json, package-lock.json, tsconfig.json, biome.json] }
  directoryReinforcement:
    rules:
      - { pattern: "*.test.ts", expectedDir: test, reason: Vitest looks for tests only there. }

deprecatedPatterns:
  - id: zod-mini
    pattern: from 'zod';
    files: src
    message: The full zod doubles the time that a hook takes to start.
    replacement: import * as z from 'zod/mini'

rules:
  - id: no-focused-tests
    files: "test/**/*.test.ts"
    assertions:
      - type: forbidden_pattern
        pattern: '^\s*(?:describe|test|it)\.only\b'
        message: A focused test switches off the others in its file.
