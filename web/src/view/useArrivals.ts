/** Takes files that are dropped, and cells that are pasted, anywhere in the page. */

import { useLayoutEffect, useState } from "preact/hooks";
import type { Desk } from "../session/desk";

/** Tells whether a file is being held over the page. */
export function useArrivals(desk: Desk): boolean {
  const [isOver, setOver] = useState(false);
  // A plain effect would come a frame after the page is drawn, and miss a quick paste.
  useLayoutEffect(() => {
    document.ondragover = (event) => {
      const hasFiles = event.dataTransfer?.types.includes("Files") ?? false;
      setOver(hasFiles);
      if (hasFiles) event.preventDefault();
    };
    document.ondragleave = () => setOver(false);
    document.ondrop = (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      setOver(false);
      if (files.length === 0) return;
      // The browser would put the file in place of the page.
      event.preventDefault();
      desk.receive(files);
    };
    document.onpaste = (event) => {
      const { target, clipboardData } = event;
      const isTyping = target instanceof HTMLTextAreaElement ? target.value !== "" : target instanceof HTMLInputElement;
      if (isTyping || !clipboardData) return;
      // A spreadsheet offers a picture of the cells too, so text comes first.
      const text = clipboardData.getData("text/plain");
      const files = [...clipboardData.files].filter(({ type }) => !type.startsWith("image/"));
      if (text.trim().includes("\n")) {
        event.preventDefault();
        desk.paste(text);
      } else if (!text && files.length > 0) desk.receive(files);
    };
  }, []);
  return isOver;
}
