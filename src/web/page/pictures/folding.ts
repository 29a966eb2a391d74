// Trees that fold. Only what is unfolded has elements, so a large tree costs little.

/** Unfolding a node shows as many whole levels as have about this many nodes. */
const NODES_AT_ONCE = 45;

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

function comfortableLevels<Row>(branch: Branch<Row>): number {
  let levels = 0;
  for (
    let level = branch.children, shown = level.length;
    level.length > 0 && shown <= NODES_AT_ONCE;
    levels++
  ) {
    level = level.flatMap((own) => own.children);
    shown += level.length;
  }
  return Math.max(1, levels);
}

export function unfold<Row>(
  branch: Branch<Row>,
  draw: (branch: Branch<Row>) => Drawn,
  folded: (size: number) => HTMLElement,
  levels = comfortableLevels(branch),
): HTMLElement {
  const { whole, handle, nest } = draw(branch);
  const remarks = [...nest.children];
  const show = (levels: number) => {
    handle.ariaExpanded = String(levels > 0);
    if (levels > 0) {
      nest.replaceChildren(
        ...branch.children.map((child) => unfold(child, draw, folded, levels - 1)),
        ...remarks,
      );
    } else {
      nest.replaceChildren(Object.assign(folded(branch.size), { onclick: () => handle.click() }));
    }
  };
  if (branch.size > 0) {
    show(levels);
    handle.onclick = () => {
      show(handle.ariaExpanded === "true" ? 0 : comfortableLevels(branch));
      handle.scrollIntoView({ block: "nearest", inline: "nearest" });
    };
  }
  return whole;
}
