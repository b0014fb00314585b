require("./smoke.js").smoke(require);
