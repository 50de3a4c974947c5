// Running the course's own cells without a trace: no counts change, and a picture stays until its view is ready.

const OUTPUTS = ["execute_result", "display_data", "stream", "error"];

/** The picture that a cell was saved with. A demo that keeps it is spared loading matplotlib to draw it again. */
export const storedPicture = (cell) => cell.outputs.toJSON().find((output) => output.data?.["image/png"]);

/** Resolves to the reply's status ("ok", "error", "aborted") and the outputs. */
export async function execute(kernel, code, { silent = true, stops = false, picture } = {}) {
  const outputs = [];
  const future = kernel.requestExecute({ code, silent, store_history: false, allow_stdin: false, stop_on_error: stops }, true, { zcourseHasPicture: Boolean(picture) });
  future.onIOPub = ({ header, content }) => {
    if (!OUTPUTS.includes(header.msg_type)) return;
    const output = { ...content, output_type: header.msg_type === "execute_result" ? "display_data" : header.msg_type };
    delete output.execution_count;
    delete output.transient;
    if (picture && output.metadata?.zcourse?.token) {
      // Only the image is carried over: the rest of a stored output is not to be trusted.
      output.data["image/png"] = picture.data["image/png"];
      output.metadata["image/png"] = picture.metadata["image/png"] ?? {};
    }
    outputs.push(output);
  };
  return { status: (await future.done).content.status, outputs };
}

/** An example keeps the result that it was saved with, and runs only for the names that it sets. */
export function isShown(cell, run) {
  return run.live || !cell.outputs.length || cell.outputs.toJSON().some((output) => output.output_type === "error");
}

export function replaceOutputs(cell, outputs) {
  cell.outputs.clear();
  cell.trusted = true;
  for (const output of outputs) cell.outputs.add(output);
}
