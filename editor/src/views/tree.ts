// Draws rows. With several repositories, each has a row of its own above them.
import { basename, dirname } from 'node:path';
import {
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeDataProvider,
  TreeItem,
  TreeItemCollapsibleState,
  type Uri,
  window,
} from 'vscode';
import { messageOf } from '../../../src/support/problem';
import type { Project } from '../projects/project';
import type { Projects } from '../projects/projects';
import { PREFIX } from '../settings';
import { asSentences, plain } from '../text';
import type { Row, Subject } from './row';

/** What a command gets from a row, or from a notification's button. */
export interface Target extends Subject {
  project: Project;
  /** The file or folder that it was called on. */
  uri?: Uri;
}

interface Node extends Target {
  row: Row;
  path: string;
}

const SET_UP: Row = { id: 'init', label: 'Set this project up', icon: 'rocket', click: 'init' };
const COLOURS = {
  blue: 'charts.blue',
  green: 'charts.green',
  yellow: 'list.warningForeground',
  red: 'list.errorForeground',
};

export class Tree implements TreeDataProvider<Node> {
  private readonly changed = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  readonly view;

  constructor(
    private readonly name: string,
    private readonly projects: Projects,
    private readonly rowsOf: (project: Project) => Row[] | Promise<Row[]>,
  ) {
    this.view = window.createTreeView(`${PREFIX}.${name}`, { treeDataProvider: this });
  }

  redraw(): void {
    this.changed.fire();
  }

  async getChildren(node?: Node): Promise<Node[]> {
    if (node) return nodesOf(node.row.children ?? [], node.project, node.path);
    const { all } = this.projects;
    // An empty tree shows the welcome.
    if (!all.some(({ repository }) => repository.isSetUp)) return [];
    const groups = all.map(async (project) => {
      const rows = await this.rowsFor(project);
      if (all.length === 1) return nodesOf(rows, project, project.repository.main);
      const hasTwin = all.some((other) => other !== project && other.name === project.name);
      const head = {
        id: '',
        label: project.name,
        description: hasTwin ? basename(dirname(project.repository.main)) : '',
        more: [project.repository.main],
        icon: 'repo',
        children: rows,
      };
      return nodesOf(rows.length > 0 ? [head] : [], project, project.repository.main);
    });
    return (await Promise.all(groups)).flat();
  }

  getTreeItem(node: Node): TreeItem {
    const {
      label,
      description = '',
      more = [],
      icon,
      colour,
      click,
      offers = [],
      children = [],
      isCollapsed,
    } = node.row;
    const { None, Collapsed, Expanded } = TreeItemCollapsibleState;
    const text = plain(label);
    const item = new TreeItem(
      { label: text, highlights: node.row.isMarked ? [[0, text.length]] : [] },
      children.length === 0 ? None : isCollapsed ? Collapsed : Expanded,
    );
    // The editor remembers a row without children as shut.
    item.id = `${node.path} ${children.length > 0}`;
    item.description = plain(description);
    item.tooltip = [label, description, ...more].flatMap((line) => plain(line, 2000) || []).join('\n');
    item.iconPath = icon && new ThemeIcon(icon, colour && new ThemeColor(COLOURS[colour]));
    item.contextValue = offers.join(' ');
    if (click) item.command = { command: `${PREFIX}.${click}`, title: '', arguments: [node] };
    return item;
  }

  private async rowsFor(project: Project): Promise<Row[]> {
    if (!project.repository.isSetUp) return this.name === 'roles' ? [SET_UP] : [];
    try {
      return await this.rowsOf(project);
    } catch (error) {
      return [
        { id: 'fault', label: asSentences(messageOf(error)), icon: 'warning', colour: 'yellow', click: 'refresh' },
      ];
    }
  }
}

function nodesOf(rows: readonly Row[], project: Project, above: string): Node[] {
  return rows.map((row) => ({ ...row.subject, project, row, path: `${above}\n${row.id}` }));
}
