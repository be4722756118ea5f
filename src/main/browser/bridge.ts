import type { TestModule } from "vitest/node";
import { Bridge as Base } from "../bridge/bridge.js";
import { vetRecord } from "../bridge/page-access.js";

export class Bridge extends Base {
  open = (module: TestModule): void => this.listenTo(module.project);
  close: typeof vetRecord = vetRecord;
}
