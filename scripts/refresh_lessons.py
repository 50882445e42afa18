"""Run lessons and save their outputs in the form that shows without a kernel.

    python scripts/refresh_lessons.py [NOTEBOOK ...]

An explorer is saved as its still picture. A saved widget would read "model not found"
when the notebook is next opened. Every picture is saved at twice the pixel density,
with a palette to keep it small. The estimated time under the title is counted again.
"""

import argparse
import base64
import io
import os
from pathlib import Path

import nbformat
from lesson_times import TIME_LINE, time_line
from nbclient import NotebookClient
from PIL import Image

from qbdteach.widgets import still

LESSONS = Path(__file__).resolve().parent.parent / "lessons"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
KERNEL = {
    "name": "python3",
    "display_name": "Python 3 (ipykernel)",
    "language": "python",
}


def refresh(path: Path) -> None:
    """Run one notebook, and write it back only if every cell ran."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=120,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        extra_arguments=["--InlineBackend.figure_format=retina"],
    ).execute()
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(kernelspec=KERNEL, language_info={"name": "python"})
    notebook.metadata.pop("@deathbeds/jupyterlab-fonts", None)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [out for out in cell.outputs if keep_still(out, cell)]
    title, line = notebook.cells[0], time_line(notebook.cells)
    title.source = TIME_LINE.sub(line, title.source)
    if "website" in title.metadata:
        title.metadata.website = TIME_LINE.sub(line, title.metadata.website)
    nbformat.write(notebook, path)


def keep_still(output: nbformat.NotebookNode, cell: nbformat.NotebookNode) -> bool:
    """Drop an output's live part, and give its picture the cell's alt text."""
    data = output.get("data", {})
    was_live = data.pop(WIDGET_VIEW, None) is not None
    alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt")
    if "image/png" in data:
        image = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
        if image.mode != "P":
            data["image/png"] = base64.b64encode(still.compact_png(image)).decode()
        shown = {"width": image.width // still.DENSITY}
        if alt or was_live:
            shown["alt"] = still.ALT * was_live + (alt or "")
        output.metadata["image/png"] = shown
    if output.output_type == "display_data" and not data:
        return False  # a progress bar that has cleared itself
    return "image/png" in data or not was_live


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="*", type=Path, help="default: every lesson")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["QBDTEACH_PROGRESS"] = ""  # a saved lesson shows nobody's progress
    for path in parser.parse_args().notebooks or sorted(LESSONS.glob("*.ipynb")):
        refresh(path)
        print("refreshed", path.name)


if __name__ == "__main__":
    main()
