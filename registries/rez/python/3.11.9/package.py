name = "python"
version = "3.11.9"
description = "Stands for a site's own Python"


def commands():
    env.PYTHONDONTWRITEBYTECODE = "1"
