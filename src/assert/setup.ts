// A setup file for projects without isolation, where a worker imports the package only once.
import { enterFile } from "./attempt.js";

enterFile();
