import gc

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "pecanclaims.core"

    def ready(self) -> None:
        from .triggers import install_triggers

        # Laying out a PDF makes so many objects that, at Python's default, collecting takes a fifth of the time.
        gc.set_threshold(50_000)
        post_migrate.connect(install_triggers, sender=self)
        # Each app's `paper` module registers its printed forms.
        autodiscover_modules("paper")
