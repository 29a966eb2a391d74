// Trees that fold. Only what is unfolded has elements, so a large tree costs little.

/** The most nodes that are shown at first, and that one click unfolds. */
const NODES_AT_ONCE = 45;
const DEEPEST_AT_ONCE = 100;

export interface Branch<Row> {
  row: Row;
  children: Branch<Row>[];
  /** How many nodes lie beyond it. */
  size: number;
}

/** The elements of one node. */
export interface Drawn {
  whole: HTMLElement;
  /** What is clicked. */
  handle: HTMLElement;
  /** Where the children go. */
  nest: HTMLElement;
}

export interface Artist<Row> {
  draw(branch: Branch<Row>): Drawn;
  /** What stands for so many nodes. */
  folded(size: number): HTMLElement;
  /** Whether the whole picture, as it stands, is small enough. */
  fits(): boolean;
}

export function toTree<Row extends { depth: number }>(rows: Row[]): Branch<Row> | undefined {
  const branches = rows.map((row): Branch<Row> => ({ row, children: [], size: 0 }));
  const ancestors: Branch<Row>[] = [];
  for (const branch of branches) {
    ancestors[branch.row.depth - 1]?.children.push(branch);
    ancestors[branch.row.depth] = branch;
  }
  for (const branch of branches.toReversed()) {
    branch.size = branch.children.reduce((sum, child) => sum + 1 + child.size, 0);
  }
  return branches[0];
}

/** A node on the page. It starts folded. */
export class Fold<Row> {
  readonly drawn: Drawn;
  private readonly remarks: Element[];

  constructor(
    private readonly branch: Branch<Row>,
    private readonly artist: Artist<Row>,
  ) {
    this.drawn = artist.draw(branch);
    this.remarks = [...this.drawn.nest.children];
    if (branch.size === 0) return;
    const { handle } = this.drawn;
    this.close();
    handle.onclick = () => {
      if (handle.ariaExpanded === "true") this.close();
      else this.unfold();
      handle.scrollIntoView({ block: "nearest", inline: "nearest" });
    };
  }

  /** Shows its children, and then as much beyond them as fits, the nearest first. */
  unfold(): void {
    const waiting = this.open();
    for (let index = 0; index < waiting.length && waiting.length < NODES_AT_ONCE; index++) {
      const next = waiting[index] as Fold<Row>;
      const children = next.open();
      if (children.length === 0 || this.artist.fits()) waiting.push(...children);
      else next.close();
    }
  }

  /** Shows all that lies beyond it, or as much as a browser can lay out. */
  unfoldAll(): void {
    let level = this.open();
    for (let depth = 0; level.length > 0 && depth < DEEPEST_AT_ONCE; depth++) {
      level = level.flatMap((fold) => fold.open());
    }
  }

  private open(): Fold<Row>[] {
    if (this.branch.size === 0) return [];
    const children = this.branch.children.map((child) => new Fold(child, this.artist));
    this.drawn.handle.ariaExpanded = "true";
    this.drawn.nest.replaceChildren(...children.map((child) => child.drawn.whole), ...this.remarks);
    return children;
  }

  private close(): void {
    const { handle, nest } = this.drawn;
    handle.ariaExpanded = "false";
    nest.replaceChildren(
      Object.assign(this.artist.folded(this.branch.size), { onclick: () => handle.click() }),
    );
  }
}
