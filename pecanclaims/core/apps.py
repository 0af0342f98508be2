import gc

from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "pecanclaims.core"

    def ready(self) -> None:
        from .signing.layout import COLLECT_AFTER
        from .triggers import install_triggers

        gc.set_threshold(COLLECT_AFTER)
        post_migrate.connect(install_triggers, sender=self)
        # Each app's `paper` module registers its printed forms.
        autodiscover_modules("paper")
