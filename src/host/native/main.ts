import { main } from "../../cli/main.ts";
import { exitNow } from "./ffi.ts";
import { nativeHost } from "./host.ts";

exitNow(main(nativeHost()));
