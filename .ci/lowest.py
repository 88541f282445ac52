"""Write the floor of each dependency in setup.cfg as an exact pin: lowest.py OUTPUT."""

import configparser
import re
import sys
from pathlib import Path

setup = configparser.ConfigParser()
setup.read(Path(__file__).parent.parent / "setup.cfg")
extras = setup["options.extras_require"]
wanted = "\n".join(
    [setup["options"]["install_requires"], extras["distributed"], extras["pictures"]]
)
pins = [f"{name}=={floor}\n" for name, floor in re.findall(r"([\w-]+)>=([\w.]+)", wanted)]
if len(pins) != len(wanted.split()):
    sys.exit("every dependency needs a floor")
Path(sys.argv[1]).write_text("".join(pins))
