name = "maya"
version = "2025.1"
description = "Stands for Maya"
requires = ["python-3.10+<4"]
tools = ["maya"]


def commands():
    env.MAYA_LOCATION = "{root}"
    env.PATH.append("{root}/bin")
