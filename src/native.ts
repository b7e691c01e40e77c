// The entry point of the native build.

import { exitNow } from "./host/native/ffi.ts";
import { nativeHost } from "./host/native/host.ts";
import { main } from "./main.ts";

exitNow(main(nativeHost()));
