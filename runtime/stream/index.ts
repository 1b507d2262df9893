export { KeyIds } from "./key-ids.ts";
export { openStream } from "./open.ts";
export { Partitions } from "./partitions.ts";
export { SessionGroups } from "./session-groups.ts";
export { WaitingRoom } from "./waiting.ts";
export { WindowGroups } from "./window-groups.ts";
