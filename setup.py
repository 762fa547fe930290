"""Compile every module that has a .pxd header beside it.

CADENZA_BUILD picks the kind of build: "fast" (the default), "checked" (bounds checks, ASan and
UBSan) or "plain" (nothing compiled, for pdb and coverage).
"""

import os
import shutil
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KIND = os.environ.get("CADENZA_BUILD", "fast")
CACHE = Path("build", KIND)
LAYERS = {
    "api": "cadenza",
    "kernel": "cadenza.kernel",
    "constraints": "cadenza.constraints",
    "search": "cadenza.search",
}
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
COMPILE_FLAGS = {"fast": ["-O2", "-g0"], "checked": ["-O1", "-g", "-fno-wrapv", *SANITIZERS]}
DIRECTIVES = {
    "language_level": 3,
    "infer_types": True,
    "wraparound": False,
    "cdivision": True,  # so compiled code must not divide negative numbers
    "boundscheck": KIND == "checked",
    "binding": False,
    "auto_pickle": False,
    "emit_code_comments": False,
}


class CachedBuild(build_ext):
    """Builds in a folder that outlives pip's temporary one, so only changed modules compile."""

    def run(self) -> None:
        self.inplace = False  # an editable install takes copies, and the source folders stay clean
        super().run()

    def build_extensions(self) -> None:
        destination = self.build_lib
        self.build_lib, self.build_temp = str(CACHE / "lib"), str(CACHE / "objects")
        self.parallel = os.cpu_count()
        super().build_extensions()
        self.build_lib = destination
        for extension in self.extensions:
            library = self.get_ext_filename(extension.name)
            Path(destination, library).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(CACHE / "lib" / library, Path(destination, library))


def dotted(path: Path) -> str:
    return ".".join([LAYERS[path.parts[0]], *path.with_suffix("").parts[1:]])


def files(pattern: str) -> list[Path]:
    return sorted(path for layer in LAYERS for path in Path(layer).rglob(pattern))


def extensions() -> list[Extension]:
    # Cython looks a cimport up by its dotted path, so the headers are copied into that shape.
    include = CACHE / "include"
    shutil.rmtree(include, ignore_errors=True)
    for path in files("*.pxd") + files("__init__.py"):
        copy = include / (dotted(path).replace(".", "/") + path.suffix)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, copy)
    modules = [
        Extension(
            dotted(header),
            [header.with_suffix(".py").as_posix()],
            extra_compile_args=[] if sys.platform == "win32" else COMPILE_FLAGS[KIND],
            extra_link_args=SANITIZERS if KIND == "checked" else [],
        )
        for header in files("*.pxd")
    ]
    return cythonize(
        modules,
        build_dir=str(CACHE / "c"),
        include_path=[str(include)],
        compiler_directives=DIRECTIVES,
    )


setup(
    packages=[dotted(path).removesuffix(".__init__") for path in files("__init__.py")],
    ext_modules=[] if KIND == "plain" else extensions(),
    # Each kind is staged apart, or a plain build would pick up the modules of a compiled one.
    options={} if KIND == "fast" else {"build": {"build_base": str(CACHE / "staging")}},
    cmdclass={"build_ext": CachedBuild},
)
