from django.apps import AppConfig
from django.db.models.signals import post_migrate


class WorkflowConfig(AppConfig):
    name = "pecanclaims.workflow"

    def ready(self) -> None:
        from appraisals.services.closing import AFTER_CLOSING
        from policies.services.changes import AFTER_CORRECTING

        from .services.closing import follow_closing
        from .services.outdated import follow_destroyed, follow_terms
        from .services.upgrading import after_migrating

        AFTER_CLOSING.extend([follow_closing, follow_destroyed])
        AFTER_CORRECTING.append(follow_terms)
        post_migrate.connect(after_migrating, sender=self)
