import { provideVSCodeDesignSystem, vsCodeButton, vsCodeTag } from "@vscode/webview-ui-toolkit";
import { type ComponentChildren, h, type VNode } from "preact";

/** The only file that knows the toolkit. It is archived upstream, and replacing it should touch nothing else. */
provideVSCodeDesignSystem().register(vsCodeButton(), vsCodeTag());

type Attributes = Record<string, unknown>;

interface ButtonProps {
  children: ComponentChildren;
  onClick(): void;
  secondary?: boolean;
  disabled?: boolean;
}

export function Button({ children, onClick, secondary, disabled }: ButtonProps): VNode<Attributes> {
  return h<Attributes>(
    "vscode-button",
    { appearance: secondary ? "secondary" : "primary", disabled, onClick: disabled ? undefined : onClick },
    children,
  );
}

export function Tag({ children }: { children: ComponentChildren }): VNode<Attributes> {
  return h<Attributes>("vscode-tag", {}, children);
}

interface ChoiceProps<T> {
  label: string;
  options: readonly (readonly [value: NoInfer<T>, text: string])[];
  value: T;
  onChange(value: NoInfer<T>): void;
}

/** A row of options of which one is on. Native radio buttons give it its keyboard handling. */
export function Choice<T extends string>({ label, options, value, onChange }: ChoiceProps<T>): VNode {
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={label} checked={option === value} onChange={() => onChange(option)} />
          <span>{text}</span>
        </label>
      ))}
    </div>
  );
}
