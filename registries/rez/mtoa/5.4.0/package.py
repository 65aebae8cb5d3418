name = "mtoa"
version = "5.4.0"
description = "A plug-in with one build for each Maya"
variants = [["maya-2024"], ["maya-2025"]]


def commands():
    env.MAYA_MODULE_PATH.prepend("{root}/modules")
    if resolve.maya.version.major >= 2025:
        env.MTOA_RENDERER = "gpu"
