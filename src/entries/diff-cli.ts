#!/usr/bin/env node
import { main } from "../cli/diff.js";

await main(process.argv.slice(2));
