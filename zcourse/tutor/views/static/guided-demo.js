// A demo whose steps can be asked for, one quantity at a time.
import { renderDemo } from "./demo.js";
import { guidePanel } from "./guide.js";

export default { render: (context) => renderDemo(context, guidePanel) };
