"""The routes that need the database."""

from fastapi import APIRouter

from sellthrough_service.api.stored import decisions, observations, products, sets

router = APIRouter()
for module in (products, observations, decisions, sets):
    router.include_router(module.with_body)
    router.include_router(module.without_body)
