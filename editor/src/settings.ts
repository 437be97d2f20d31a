import { Uri, workspace } from 'vscode';

export const PREFIX = 'maultRuntime';

interface Settings {
  notifications: boolean;
  findings: 'whereSetUp' | 'everywhere' | 'off';
  host: string;
  clientArguments: string[];
  runArguments: string[];
  node: string;
}

/** The defaults are in package.json. */
export function setting<Name extends keyof Settings>(name: Name, folder?: string): Settings[Name] {
  return workspace.getConfiguration(PREFIX, folder ? Uri.file(folder) : undefined).get(name) as Settings[Name];
}

export function hostFlag(folder: string): string[] {
  const host = setting('host', folder);
  return host ? [`--host=${host}`] : [];
}
