import { harmless } from "@hoffman/report/text";
import { byId, create } from "./elements.ts";
import { EXAMPLES } from "./examples.ts";

/** Larger text makes a text area sluggish. */
const LARGEST_EDITABLE_BYTES = 200_000;
const TYPED_NAME = "matrix.txt";

interface Listeners {
  /** The user has typed or pasted. */
  edited(): void;
  /** A file or an example has replaced the matrix. */
  replaced(): void;
}

/** Holds the matrix as a file, wherever it came from: the text area, an example, the file dialog or a drop. */
export class Editor {
  file = new File([], TYPED_NAME);
  private readonly text = byId<HTMLTextAreaElement>("text");
  private readonly examples = byId<HTMLSelectElement>("example");

  constructor(private readonly listeners: Listeners) {
    const { text, examples } = this;
    text.addEventListener("input", () => {
      this.file = new File([text.value], TYPED_NAME);
      examples.value = "";
      text.placeholder = "";
      listeners.edited();
    });
    examples.append(...EXAMPLES.map(({ title, name }) => create("option", { value: name }, title)));
    examples.addEventListener("change", () => this.showExample(examples.selectedIndex - 1));

    const dialog = byId<HTMLInputElement>("file");
    byId("open").addEventListener("click", () => dialog.click());
    dialog.addEventListener("change", () => {
      this.open(dialog.files?.[0]);
      dialog.value = "";
    });
    this.acceptDrops();
  }

  showExample(index: number): void {
    const { name, text } = EXAMPLES[index];
    this.replace(new File([text], name), text, name);
  }

  private acceptDrops(): void {
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") this.open(event.dataTransfer.files[0]);
      });
    }
  }

  private async open(file: File | undefined): Promise<void> {
    if (file) this.replace(file, await editableText(file), "");
  }

  private replace(file: File, text: string, example: string): void {
    this.file = file;
    this.text.value = text;
    this.text.placeholder = text ? "" : `${harmless(file.name)} is open.\nType here to replace it.`;
    this.examples.value = example;
    this.listeners.replaced();
  }
}

/** Empty for a file that is large, binary or not UTF-8. */
async function editableText(file: File): Promise<string> {
  if (file.size > LARGEST_EDITABLE_BYTES) return "";
  const text = await file.text().catch(() => "");
  return text.includes("\0") || text.includes("\ufffd") ? "" : text;
}
