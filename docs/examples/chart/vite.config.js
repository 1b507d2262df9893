import oversql from "oversql/vite";

export default { plugins: [oversql({ declarations: false })] };
