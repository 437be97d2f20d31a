// The files in which each package manager records a project's packages.

export interface Records {
  /** `*` stands for anything. */
  manifest: string;
  lockfiles: string;
  /** In a manifest or its neighbour pnpm-workspace.yaml: the projects below share the lockfile beside it. */
  workspace?: RegExp;
}

const RECORDS: Readonly<Record<string, Records>> = {
  'npm cnpm pnpm yarn yarnpkg bun': {
    manifest: 'package.json',
    lockfiles: 'package-lock.json npm-shrinkwrap.json pnpm-lock.yaml yarn.lock bun.lock bun.lockb',
    workspace: /"workspaces"\s*:|^packages:/m,
  },
  uv: { manifest: 'pyproject.toml', lockfiles: 'uv.lock', workspace: /^\[tool\.uv\.workspace\]/m },
  'poetry pdm rye hatch': { manifest: 'pyproject.toml', lockfiles: 'poetry.lock pdm.lock requirements.lock' },
  pixi: { manifest: 'pixi.toml', lockfiles: 'pixi.lock' },
  pipenv: { manifest: 'Pipfile', lockfiles: 'Pipfile.lock' },
  cargo: { manifest: 'Cargo.toml', lockfiles: 'Cargo.lock', workspace: /^\[workspace\]/m },
  go: { manifest: 'go.mod', lockfiles: 'go.sum' },
  'bundle bundler': { manifest: 'Gemfile', lockfiles: 'Gemfile.lock' },
  composer: { manifest: 'composer.json', lockfiles: 'composer.lock' },
  dotnet: { manifest: '*proj', lockfiles: 'packages.lock.json' },
  pod: { manifest: 'Podfile', lockfiles: 'Podfile.lock' },
  flutter: { manifest: 'pubspec.yaml', lockfiles: 'pubspec.lock' },
  deno: { manifest: 'deno.json*', lockfiles: 'deno.lock' },
};

export function recordsOf(program: string): Records | undefined {
  return Object.entries(RECORDS).find(([names]) => names.split(' ').includes(program))?.[1];
}

export function recordsWithLockfile(name: string): Records | undefined {
  return Object.values(RECORDS).find(({ lockfiles }) => lockfiles.split(' ').includes(name));
}
