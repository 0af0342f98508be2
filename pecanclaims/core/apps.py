from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_delete
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "pecanclaims.core"

    def ready(self) -> None:
        from .chain import sealing
        from .models.base import appended
        from .triggers import install_triggers

        post_migrate.connect(install_triggers, sender=self)
        post_migrate.connect(sealing.seal_as_found, sender=self)
        appended.connect(sealing.seal_added)
        for table in sealing.sealed_tables().values():
            pre_delete.connect(sealing.seal_deleted, sender=table)
        # Each app's `paper` module registers its printed forms.
        autodiscover_modules("paper")
