import type { ComponentChildren, VNode } from "preact";

interface GroupProps {
  readonly title: string;
  /** Stands at the other end of the heading's line. */
  readonly aside?: ComponentChildren;
  readonly children: ComponentChildren;
}

export function Group({ title, aside, children }: GroupProps): VNode {
  return (
    <section class="group" aria-label={title}>
      <div class="heading">
        <h2>{title}</h2>
        {aside}
      </div>
      <div class="fields">{children}</div>
    </section>
  );
}
