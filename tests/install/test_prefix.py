"""The libraries and headers that cmake --install gives, after the prefix has been moved."""

import os
import re
from pathlib import Path

from outside import BUILD, CC, CXX, EXAMPLE_OUTPUT, OutsideTest
from support import SOURCE

STRICT = "-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wshadow", "-Wcast-qual", "-Werror"


class Prefix(OutsideTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.prefix = cls.install_and_move()
        cls.libraries = cls.prefix / os.environ.get("HORNER_LIBDIR", "lib")
        cls.headers = sorted((cls.prefix / "include/horner").iterdir())

    def pkg_config(self, *options):
        path = self.libraries / "pkgconfig"
        return self.call("pkg-config", *options, "horner", PKG_CONFIG_PATH=path).split()

    def build_with_pkg_config(self, *compiler):
        flags = self.pkg_config("--cflags", "--libs")
        self.call(*compiler, *STRICT, *flags, f"-Wl,-rpath,{self.libraries}", "-o", "program")
        return self.folder / "program"

    def test_pkg_config_links_the_versioned_shared_library(self):
        program = self.build_with_pkg_config(CC, self.example_on_opencl() / "example.c")
        self.assertEqual(self.call(program), EXAMPLE_OUTPUT)
        major = self.pkg_config("--modversion")[0].split(".")[0]
        self.assertIn(f"[libhorner.so.{major}]", self.call("readelf", "-d", program))

    def test_pkg_config_lists_what_the_static_library_needs(self):
        flags = self.pkg_config("--cflags", "--libs", "--static")
        flags[flags.index("-lhorner")] = "-l:libhorner.a"
        self.call(CC, self.example_on_opencl() / "example.c", *flags, "-o", "static")
        self.assertNotIn("libhorner", self.call("readelf", "-d", "static"))
        self.assertEqual(self.call("./static"), EXAMPLE_OUTPUT)

    def test_find_package_gives_both_libraries(self):
        self.call(
            "cmake", "-S", Path(__file__).with_name("consumer"), "-B", "consumer",
            f"-DCMAKE_PREFIX_PATH={self.prefix}",
        )  # fmt: skip
        self.call("cmake", "--build", "consumer")
        self.assertEqual(self.call("consumer/example/example"), EXAMPLE_OUTPUT)
        self.assertEqual(self.call("consumer/from_cpp"), "-1j 1j 1.41421\n")
        self.assertNotIn("libhorner", self.call("readelf", "-d", "consumer/from_cpp"))

    def test_each_header_stands_alone_in_c_and_cpp(self):
        for compiler, language, standard in (CC, "c", "c99"), (CXX, "c++", "c++11"):
            self.call(
                compiler, f"-std={standard}", *STRICT, *self.pkg_config("--cflags"),
                "-fsyntax-only", "-x", language, *self.headers,
            )  # fmt: skip

    def test_the_libraries_export_what_the_headers_declare_and_no_more(self):
        text = "".join(header.read_text() for header in self.headers)
        declared = set(re.findall(r"^HORNER_API [^(;]*?(\w+)\(", text, re.MULTILINE))
        self.assertEqual({name.split("_")[0] for name in declared}, {"horner"})
        for option, library in ("--dynamic", "libhorner.so"), ("--extern-only", "libhorner.a"):
            symbols = self.call("nm", "--defined-only", option, self.libraries / library)
            self.assertEqual(set(re.findall(r"^\w+ \w (\S+)$", symbols, re.MULTILINE)), declared)

    def test_nothing_points_at_where_it_was_built_or_installed(self):
        texts = [path.read_text() for path in self.libraries.glob("*/**/horner*.*")]
        self.assertGreaterEqual(len(texts), 4)
        for binary in self.libraries / "libhorner.so", self.prefix / "bin/horner":
            texts.append(self.call("readelf", "-d", binary))
        for place in SOURCE, BUILD, self.folder / "first":
            self.assertNotIn(f"{place}/", "".join(texts))

    def test_opencl_runs_with_the_source_tree_hidden(self):
        alone = "unshare", "--map-root-user", "--mount"
        self.need(self.attempt(*alone, "true").returncode == 0, "a mount namespace")
        hide = 'mount -t tmpfs none "$1" && mount -t tmpfs none "$2" && shift 2 && exec "$@"'
        hidden = *alone, "sh", "-c", hide, "sh", BUILD, SOURCE
        self.assertEqual(self.call(*hidden, "ls", "-A", SOURCE), "")
        program = self.build_with_pkg_config(CC, self.example_on_opencl() / "example.c")
        self.assertEqual(self.call(*hidden, program), EXAMPLE_OUTPUT)
        job = "eval", "-p", "2,-6,2,-1", "--at", "3", "--backend", "opencl"
        self.assertEqual(self.call(*hidden, self.prefix / "bin/horner", *job), "x,value\n3,5\n")
