/** Users' names reach the page through these helpers alone, and so only ever as text. */

export function byId<T extends Element = HTMLElement>(id: string): T {
  const found = document.querySelector<T>(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Falls back on the first choice. */
export function setChoices(select: HTMLSelectElement, choices: readonly string[], chosen: string): void {
  select.replaceChildren(...choices.map((choice) => new Option(choice, choice)));
  select.selectedIndex = Math.max(0, choices.indexOf(chosen));
  select.disabled = choices.length < 2;
}

export function bar(share: number, className = "bar"): HTMLElement {
  const element = make("div", { className });
  element.style.width = `${100 * share}%`;
  return element;
}

export function clearErrors(within: Element): void {
  for (const note of within.querySelectorAll(".error")) note.remove();
  for (const control of within.querySelectorAll("[aria-invalid]"))
    for (const attribute of ["aria-invalid", "aria-describedby"]) control.removeAttribute(attribute);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function showError(control: HTMLElement, error: unknown): void {
  const id = `${control.id}-error`;
  document.getElementById(id)?.remove();
  control.after(make("p", { id, className: "error", role: "alert" }, messageOf(error)));
  control.setAttribute("aria-invalid", "true");
  control.setAttribute("aria-describedby", id);
  control.closest("details")?.setAttribute("open", "");
}

export function digits(value: number, count = 4): string {
  const rounded = Number(value.toPrecision(count)),
    size = Math.abs(rounded);
  return (
    size >= 1e5 || (size > 0 && size < 1e-3) ? rounded.toExponential().replace("e+", "e") : String(rounded)
  ).replace(/^-/, "−");
}

/** An arrow key's direction on the screen. */
export const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Runs a task again if it was asked for while it ran, but never twice at once. */
export function coalesced(task: () => Promise<void>): () => void {
  let isRunning = false,
    isWanted = false;
  const run = (): void => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    void task().finally(() => {
      isRunning = false;
      if (isWanted) run();
    });
  };
  return run;
}
