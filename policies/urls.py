from django.urls import path

from .views import coverage, paw, policies, tables, units

app_name = "policies"
urlpatterns = [
    path("policies/", policies.policy_list, name="list"),
    path("policies/new/", policies.new, name="new"),
    path("policies/<int:like>/another/", policies.new, name="another"),
    path("policies/<int:pk>/", policies.detail, name="detail"),
    path("policies/<int:pk>/edit/", policies.edit, name="edit"),
    path("policies/<int:pk>/insured/", policies.edit_insured, name="insured"),
    path("policies/<int:pk>/remove/", policies.remove, name="remove"),
    path("policies/<int:pk>/coverage/", coverage.coverage, name="coverage"),
    path("policies/<int:pk>/summary/", coverage.summary, name="summary"),
    path("policies/<int:pk>/ctv-prices/", coverage.ctv_prices, name="ctv_prices"),
    path("policies/<int:pk>/sales/", coverage.sales, name="sales"),
    path("policies/<int:pk>/units/new/", units.new, name="new_unit"),
    path("units/<int:pk>/", units.detail, name="unit"),
    path("units/<int:pk>/edit/", units.edit, name="edit_unit"),
    path("units/<int:pk>/remove/", units.remove, name="remove_unit"),
    path("units/<int:pk>/pair/", units.pair, name="pair"),
    path("units/<int:pk>/pair/edit/", units.edit_pair, name="edit_pair"),
    path("units/<int:pk>/paw/", paw.paw_page, name="paw"),
    path("units/<int:pk>/paw/<int:revision>/", paw.paw_page, name="paw_version"),
    path("units/<int:pk>/paw/<int:revision>/blocks/new/", paw.new_block, name="new_block"),
    path("units/<int:pk>/paw/revise/", paw.revise, name="revise"),
    path("units/<int:pk>/thinning/", paw.thinning, name="thinning"),
    path("paws/<int:pk>/answers/", paw.answers, name="answers"),
    path("paws/<int:pk>/discard/", paw.discard, name="discard"),
    path("blocks/<int:pk>/", paw.edit_block, name="block"),
    path("blocks/<int:pk>/remove/", paw.remove_block, name="remove_block"),
    path("tables/", tables.prices, name="prices"),
    path("tables/factors/", tables.factors, name="factors"),
    path("tables/provisions/", tables.provisions, name="provisions"),
    path("tables/prices/edit/", tables.prices_table, name="prices_table"),
    path("tables/factors/edit/", tables.factors_table, name="factors_table"),
    path("tables/provisions/edit/", tables.provisions_table, name="provisions_table"),
]
